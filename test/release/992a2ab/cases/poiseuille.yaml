# The flow rate is least near this rarefaction, and rises both ways: Knudsen's minimum.
description: Flow along a channel, driven by a body force
gas: { rarefaction: 1 }
mesh:
  x: { from: 0, to: 1, cells: 20, stretch: 20 }
  degree: 2
initial: { density: 1, temperature: 1 }
boundaries:
  x: { type: wall, temperature: 1 }
force: [0, 0.0001]
steady: true
