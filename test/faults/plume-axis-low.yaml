gas: { knudsen: 1e5 }
mesh:
  x: { from: 0, to: 4, cells: 8 }
  y: { from: 0, to: 2, cells: 4 }
initial: { density: 0.01, temperature: 1 }
boundaries:
  left: { type: inflow, density: 'if(y < 0.5, 1, 1e-8)', temperature: 1 }
  right: { type: inflow, density: 1e-8, temperature: 1 }
  top: { type: inflow, density: 1e-8, temperature: 1 }
  bottom: symmetry
steady: true
