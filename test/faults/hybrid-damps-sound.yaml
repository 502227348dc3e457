gas: { knudsen: 0.02 }
mesh:
  x: { from: 0, to: 1, cells: 100 }
initial: { density: 1, temperature: 1 }
boundaries:
  left: { type: inflow, density: 1 + 1e-3*sin(60*t), temperature: 1 }
  right: { type: inflow, density: 1, temperature: 1 }
time: { end: 2 }
