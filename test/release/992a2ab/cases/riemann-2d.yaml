# Filbet and Xiong's four shocks. The kinetic cells follow them across the square.
description: Four interacting shocks in a square
gas: { epsilon: 0.001 }
mesh:
  x: { from: -0.5, to: 0.5, cells: 80 }
  y: { from: -0.5, to: 0.5, cells: 80 }
  degree: 0
velocity: { rule: uniform, cutoff: 8, points: 64 }
initial:
  - { density: 1.5, pressure: 1.5 }
  - { where: x < 0 and y > 0, density: 0.6429, pressure: 0.3, velocity: [1.0328, 0] }
  - { where: x < 0 and y < 0, density: 0.1891, pressure: 0.0143, velocity: [1.0328, 1.0328] }
  - { where: x > 0 and y < 0, density: 0.6429, pressure: 0.3, velocity: [0, 1.0328] }
boundaries: { x: outflow, y: outflow }
time: { end: 0.35, step: 0.0005 }
