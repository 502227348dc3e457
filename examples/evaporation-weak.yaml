# Filbet and Xiong's weak case. At small epsilon the gas between the two boundary layers
# is colder towards the hot surface: the inverted temperature gradient.
# The paper takes a million steps. With steady: true, sweeps find the steady state at once.
description: Slow evaporation and condensation between two planes
gas: { epsilon: 0.01 }
mesh:
  x:
    - { from: 0, to: 0.05, cells: 10 }
    - { from: 0.05, to: 0.95, cells: 20 }
    - { from: 0.95, to: 1, cells: 10 }
  degree: 1
velocity: { rule: uniform, cutoff: 8, points: 32 }
initial:
  temperature: 1 + 0.002*x
  pressure: 1 + 0.02*x
boundaries:
  left: { type: phase-change, temperature: 1, pressure: 1 }
  right: { type: phase-change, temperature: 1.002, pressure: 1.02 }
hybrid: { kineticWhere: x < 0.1 or x > 0.9 }
time: { end: 100, method: explicit, step: 0.0001, order: 1 }
limiter: none
