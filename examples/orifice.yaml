# x is the axis and y the radius. The hole is 1 mm across, in a plate 0.1 mm thick.
# Little comes back from a vacuum, so the mesh ends soon after the plate.
description: Nitrogen flows through a round hole into a vacuum
gas: { species: nitrogen }
mesh:
  axisymmetric: true
  outline:
    name: plate
    path:
      - { to: [-4e-3, 0], name: vessel, through: [-2.83e-3, 2.83e-3] }
      - { to: [1.1e-3, 0], name: axis }
      - { to: [0.1e-3, 1e-3], name: pump, through: [0.81e-3, 0.71e-3] }
      - { to: [0.1e-3, 0.5e-3] }
      - { to: [0, 0.5e-3] }
      - { to: [0, 4e-3] }
  size: 1.2e-3
initial: { pressure: 20, temperature: 300 }
boundaries:
  vessel: { type: inflow, pressure: 20, temperature: 300 }
  plate: { type: wall, temperature: 300 }
  pump: vacuum
steady: true
