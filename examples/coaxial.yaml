# The rotor is slow, so density and temperature hardly vary. Their errors are shares of that
# variation, and look large.
description: Gas between a turning cylinder and a resting one
gas: { rarefaction: 1 }
mesh:
  outline: { name: casing, circle: { centre: [0, 0], radius: 2 } }
  holes: [{ name: rotor, circle: { centre: [0, 0], radius: 1 } }]
initial: { density: 1, temperature: 1 }
boundaries:
  rotor: { type: wall, temperature: 1, velocity: [-0.01*y, 0.01*x] }
  casing: { type: wall, temperature: 1 }
steady: true
