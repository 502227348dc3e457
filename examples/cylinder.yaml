# The mesh covers the upper half. The summary gives the drag and the heat on that half of the cylinder.
description: A Mach 3 stream past a cylinder
gas: { knudsen: 0.05, collision: shakhov, viscosityExponent: 0.81 }
mesh:
  outline: { rectangle: { x: [-2, 3], y: [0, 2.5] } }
  holes: [{ name: cylinder, circle: { centre: [0, 0], radius: 0.5 } }]
initial: { density: 1, temperature: 1, velocity: 3.873 }
boundaries:
  cylinder: { type: wall, temperature: 2 }
  left: { type: inflow, density: 1, temperature: 1, velocity: 3.873 }
  top: { type: inflow, density: 1, temperature: 1, velocity: 3.873 }
  right: outflow
  bottom: symmetry
steady: true
