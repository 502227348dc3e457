gas: { knudsen: 1e-5 }
mesh:
  x: { from: 0, to: 1, cells: 20 }
initial: { density: 1, temperature: 1, velocity: [0, 1] }
boundaries:
  x: { type: wall, temperature: 1 }
time: { end: 8 }
