gas: { knudsen: 1 }
mesh:
  x: { from: 0, to: 1, cells: 10 }
initial: { density: 1, temperature: 1 }
boundaries:
  left: { type: pressure, pressure: 1, temperature: 1 }
  right: { type: pressure, pressure: 0.99, temperature: 1 }
steady: true
