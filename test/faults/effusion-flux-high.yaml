gas: { knudsen: 1e4 }
mesh:
  x: { from: 0, to: 1, cells: 10 }
initial: { density: 1, temperature: 1 }
boundaries:
  left: { type: inflow, density: 1, temperature: 1 }
  right: { type: inflow, density: 0.99, temperature: 1 }
steady: true
