# Sod's problem. Raise epsilon to see the shock and the contact melt into free streaming.
description: A shock, a contact and a rarefaction in one dimension
gas: { epsilon: 0.001 }
mesh:
  x: { from: 0, to: 1, cells: 200 }
initial:
  - { density: 1, pressure: 1 }
  - { where: x > 0.5, density: 0.125, pressure: 0.1 }
boundaries: { x: outflow }
time: { end: 0.15 }
