# The upper half of a plane nozzle with a throat of 20 µm, in SI units.
description: Argon through a micro-nozzle into a vacuum
gas: { species: argon }
mesh:
  outline:
    name: nozzle
    path:
      - { to: [-40e-6, 0], name: inlet }
      - { to: [100e-6, 0], name: middle }
      - { to: [100e-6, 40e-6], name: outlet }
      - { to: [7e-6, 11.3e-6] }
      - { to: [-14e-6, 15.7e-6], through: [0, 10e-6] }
      - { to: [-40e-6, 40e-6] }
initial: { pressure: 10000, temperature: 300 }
boundaries:
  inlet: { type: inflow, pressure: 10000, temperature: 300 }
  nozzle: { type: wall, temperature: 300 }
  middle: symmetry
  outlet: vacuum
steady: true
