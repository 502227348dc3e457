# The mesh covers the upper half. Cells are smallest at the slit's edges.
description: Gas flows from a vessel through a slit into a vacuum
gas: { rarefaction: 10, collision: shakhov, viscosityExponent: 0.5 }
mesh:
  x:
    edges: [-12, -7, -4, -2.3, -1.3, -0.7, -0.3, -0.1, 0, 0.1, 0.2, 0.35, 0.6, 1, 1.6, 2.5, 4, 6, 9]
  y: { edges: [0, 0.2, 0.4, 0.5, 0.6, 0.8, 1.2, 1.9, 3, 4.8, 7.5, 12] }
  solids:
    - { name: plate, x: [0, 0.2], y: [0.5, 12], boundary: { type: wall, temperature: 1 } }
initial: { pressure: 1, temperature: 1 }
boundaries:
  left: { type: inflow, pressure: 1, temperature: 1 }
  top: { type: inflow, pressure: 'if(x < 0.1, 1, 1e-9)', temperature: 1 }
  right: vacuum
  bottom: symmetry
steady: true
