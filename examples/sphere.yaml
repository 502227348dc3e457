# x is the axis and y the radius. The summary gives the drag and the heat on the whole sphere.
description: A Mach 2 stream past a sphere
gas: { knudsen: 0.1, collision: shakhov, viscosityExponent: 0.81 }
mesh:
  axisymmetric: true
  outline: { rectangle: { x: [-2, 2.5], y: [0, 2] } }
  holes: [{ name: sphere, circle: { centre: [0, 0], radius: 0.5 } }]
initial: { density: 1, temperature: 1, velocity: 2.582 }
boundaries:
  sphere: { type: wall, temperature: 1 }
  left: { type: inflow, density: 1, temperature: 1, velocity: 2.582 }
  top: { type: inflow, density: 1, temperature: 1, velocity: 2.582 }
  right: outflow
steady: true
