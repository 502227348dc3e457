# The shear on the walls, over its free-molecular value of 0.01/√(2π), is 0.6007 at this rarefaction.
description: Gas between two sliding plates
gas: { rarefaction: 1 }
mesh:
  x: { from: 0, to: 1, cells: 20, stretch: 20 }
  degree: 2
initial: { density: 1, temperature: 1 }
boundaries:
  left: { type: wall, temperature: 1, velocity: [0, -0.005] }
  right: { type: wall, temperature: 1, velocity: [0, 0.005] }
steady: true
