# Filbet and Xiong's strong case: the vapour leaves the right plane at nearly the speed of sound.
# The paper takes a million steps. With steady: true, sweeps find the steady state at once.
description: Evaporation and condensation at a pressure ratio of 100
gas: { epsilon: 0.01 }
mesh:
  x:
    - { from: 0, to: 0.05, cells: 10 }
    - { from: 0.05, to: 0.95, cells: 20 }
    - { from: 0.95, to: 1, cells: 10 }
  degree: 1
velocity: { rule: uniform, cutoff: 8, points: 32 }
initial:
  temperature: 0.5 + 0.5*x
  pressure: 0.01 + 0.99*x
boundaries:
  left: { type: phase-change, temperature: 0.5, pressure: 0.01 }
  right: { type: phase-change, temperature: 1, pressure: 1 }
hybrid: { kineticWhere: x < 0.1 or x > 0.9 }
time: { end: 100, step: 0.0001, order: 1 }
limiter: none
