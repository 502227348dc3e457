# The mesh covers the upper half. The summary gives the drag and the heat on that side of the plate.
description: A Mach 10 stream along a thin, cold plate
gas: { knudsen: 0.05, collision: shakhov, viscosityExponent: 0.81 }
mesh:
  x:
    - { from: -0.4, to: 0, cells: 5 }
    - { from: 0, to: 1, cells: 16 }
    - { from: 1, to: 1.5, cells: 5 }
  y: { edges: [0, 0.01, 0.025, 0.05, 0.08, 0.12, 0.17, 0.23, 0.3, 0.4, 0.55, 0.75, 1, 1.3] }
  solids:
    - { name: plate, x: [0, 1], y: [0, 0.01], boundary: { type: wall, temperature: 1 } }
initial: { density: 1, temperature: 1, velocity: 12.91 }
boundaries:
  left: { type: inflow, density: 1, temperature: 1, velocity: 12.91 }
  top: { type: inflow, density: 1, temperature: 1, velocity: 12.91 }
  right: outflow
  bottom: symmetry
steady: true
