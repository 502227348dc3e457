# Sone's k = 1, at which the shear on the walls is 0.6535 of its free-molecular value of 0.01/√(2π).
# Change the collision to bgk or shakhov to see what a model costs.
description: Hard spheres between sliding plates, by the full Boltzmann equation
gas: { rarefaction: 0.78738, collision: boltzmann, viscosityExponent: 0.5 }
mesh:
  x: { from: 0, to: 1, cells: 20, stretch: 20 }
  degree: 2
initial: { density: 1, temperature: 1 }
boundaries:
  left: { type: wall, temperature: 1, velocity: [0, -0.005] }
  right: { type: wall, temperature: 1, velocity: [0, 0.005] }
steady: true
