# Filbet and Xiong's version of Sone's problem. The walls slide at a speed of epsilon, and the
# uneven temperature drives a creep flow of the same order. It is nearly steady by t = 80.
# The paper's 50,000 steps take minutes. With steady: true, sweeps find the steady state in seconds.
description: Thermal creep between walls with a periodic temperature
gas: { epsilon: 0.02 }
mesh:
  x: { from: 0, to: 1, cells: 40 }
  y: { from: 0, to: 1, cells: 40 }
  degree: 1
velocity: { rule: uniform, cutoff: 8, points: 16 }
initial: { density: 1, temperature: 1 }
boundaries:
  x: periodic
  y: { type: wall, temperature: 1 - 0.5*cos(2*pi*x), velocity: [0.02, 0] }
hybrid: { kineticWhere: y < 0.1 or y > 0.9 }
time: { end: 10, step: 0.0002, order: 1 }
limiter: none
