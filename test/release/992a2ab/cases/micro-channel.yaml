# SI units. The channel is 1 µm high and 20 µm long; the mesh covers its lower half.
description: Argon driven through a micro-channel by a pressure ratio of two
gas: { species: argon }
mesh:
  x: { from: 0, to: 20e-6, cells: 40, stretch: 3 }
  y: { from: 0, to: 0.5e-6, cells: 6 }
initial: { pressure: 1e5 - 5e4*x/20e-6, temperature: 300 }
boundaries:
  left: { type: pressure, pressure: 1e5, temperature: 300 }
  right: { type: pressure, pressure: 5e4, temperature: 300 }
  bottom: { type: wall, temperature: 300 }
  top: symmetry
steady: true
