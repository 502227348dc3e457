gas: { knudsen: 0.05, collision: shakhov, viscosityExponent: 0.81 }
mesh:
  x: { from: 0, to: 4, cells: 8 }
  y: { from: 0, to: 2, cells: 4 }
  solids:
    - { name: block, x: [2, 2.5], y: [0, 0.5], boundary: { type: wall, temperature: 1 } }
initial: { density: 1, temperature: 1, velocity: 6.455 }
boundaries:
  left: { type: inflow, density: 1, temperature: 1, velocity: 6.455 }
  top: { type: inflow, density: 1, temperature: 1, velocity: 6.455 }
  right: outflow
  bottom: symmetry
steady: true
