# Argon at Kn = 0.075 with the lid at 50 m/s, in scaled units. Heat flows from cold to hot here.
description: A square cavity with a moving lid
gas: { rarefaction: 12.04, collision: shakhov, viscosityExponent: 0.81 }
mesh:
  x: { from: 0, to: 1, cells: 32 }
  y: { from: 0, to: 1, cells: 32 }
initial: { density: 1, temperature: 1 }
boundaries:
  x: { type: wall, temperature: 1 }
  bottom: { type: wall, temperature: 1 }
  top: { type: wall, temperature: 1, velocity: [0.2121, 0] }
steady: true
