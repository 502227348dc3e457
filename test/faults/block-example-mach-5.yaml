gas: { knudsen: 0.01, collision: shakhov, viscosityExponent: 0.81 }
mesh:
  x: { from: -4, to: 6, cells: 40 }
  y: { from: 0, to: 5, cells: 20 }
  solids:
    - { name: block, x: [-0.5, 0.5], y: [0, 0.5], boundary: { type: wall, temperature: 1.5 } }
initial: { density: 1, temperature: 1, velocity: 6.455 }
boundaries:
  left: { type: inflow, density: 1, temperature: 1, velocity: 6.455 }
  top: { type: inflow, density: 1, temperature: 1, velocity: 6.455 }
  right: outflow
  bottom: symmetry
steady: true
