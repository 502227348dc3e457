# The mesh covers the right half. The gas creeps along the floor and the beam, and pushes the beam up:
# the Knudsen force. The summary gives it for that half, per metre of the beam's length.
description: The force on a heated beam above a cold floor, in air
gas: { species: air }
mesh:
  x:
    - { from: 0, to: 10e-6, cells: 10, stretch: 6 }
    - { from: 10e-6, to: 40e-6, cells: 14, stretch: 10 }
  y:
    - { from: 0, to: 2e-6, cells: 6, stretch: 2 }
    - { from: 2e-6, to: 4e-6, cells: 6, stretch: 2 }
    - { from: 4e-6, to: 30e-6, cells: 12, stretch: 10 }
  solids:
    - { name: beam, x: [0, 10e-6], y: [2e-6, 4e-6], boundary: { type: wall, temperature: 330 } }
initial: { pressure: 3000, temperature: 300 }
boundaries:
  left: symmetry
  bottom: { type: wall, temperature: 300 }
  right: { type: inflow, pressure: 3000, temperature: 300 }
  top: { type: inflow, pressure: 3000, temperature: 300 }
steady: true
