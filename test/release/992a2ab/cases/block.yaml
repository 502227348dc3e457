# The mesh covers the upper half. The summary gives the drag and the heat on that half of the block.
description: A Mach 2 stream past a square block
gas: { knudsen: 0.2, collision: shakhov, viscosityExponent: 0.81 }
mesh:
  x: { from: -4, to: 6, cells: 40 }
  y: { from: 0, to: 5, cells: 20 }
  solids:
    - { name: block, x: [-0.5, 0.5], y: [0, 0.5], boundary: { type: wall, temperature: 1.5 } }
initial: { density: 1, temperature: 1, velocity: 2.582 }
boundaries:
  left: { type: inflow, density: 1, temperature: 1, velocity: 2.582 }
  top: { type: inflow, density: 1, temperature: 1, velocity: 2.582 }
  right: outflow
  bottom: symmetry
steady: true
