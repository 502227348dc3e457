# SI units. A plate 40 µm wide vibrates at 1 MHz, by 1.6 nm, 1 µm above a floor. The mesh covers half of the film.
description: Air damps a plate that vibrates close to a floor
gas: { species: air }
mesh:
  x: { from: 0, to: 20e-6, cells: 12, grow: 0.2 }
  y: { from: 0, to: 1e-6, cells: 6, stretch: 3 }
initial: { pressure: 1e5, temperature: 300 }
boundaries:
  left: symmetry
  right: { type: pressure, pressure: 1e5, temperature: 300 }
  bottom: { type: wall, temperature: 300 }
  top: { type: wall, temperature: 300, velocity: [0, 0.01 * sin(2*pi*1e6*t)] }
time: { end: 2e-6, method: implicit }
output:
  probes: [{ name: middle, at: [0, 0.5e-6] }]
  sections: [{ name: edge, from: [19e-6, 0], to: [19e-6, 1e-6] }]
