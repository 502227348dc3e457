gas: { knudsen: 0.01 }
mesh:
  x: { from: 0, to: 1, cells: 20 }
initial: { density: 1, temperature: 1 }
boundaries:
  left: { type: inflow, density: 1, temperature: 1, velocity: 'if(t > 0.1, 5, 0)' }
  right: { type: inflow, density: 1, temperature: 1 }
time: { end: 0.25 }
