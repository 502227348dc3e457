gas: { knudsen: 0.01 }
mesh:
  x: { from: 0, to: 1, cells: 30 }
force: -5
initial: { density: exp(-5*x), temperature: 1 }
boundaries:
  x: { type: wall, temperature: 1 }
steady: true
