# The gas beside each plate is not at the plate's temperature: the temperature jump.
description: Heat conduction between two plates
gas: { rarefaction: 1 }
mesh:
  x: { from: 0, to: 1, cells: 20, stretch: 20 }
  degree: 2
initial: { density: 1, temperature: 1 }
boundaries:
  left: { type: wall, temperature: 0.995 }
  right: { type: wall, temperature: 1.005 }
steady: true
