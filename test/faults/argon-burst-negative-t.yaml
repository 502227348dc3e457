gas: { species: argon }
mesh:
  x: { from: 0, to: 0.1, cells: 100 }
initial:
  - { pressure: 4000, temperature: 300 }
  - { where: x > 0.03, pressure: 0.1, temperature: 300 }
boundaries:
  x: { type: wall, temperature: 300 }
time: { end: 6e-5 }
