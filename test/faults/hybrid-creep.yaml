gas: { epsilon: 0.01 }
mesh:
  x: { from: 0, to: 1, cells: 16 }
  y: { from: 0, to: 1, cells: 16 }
initial: { density: 1, temperature: 1 }
boundaries:
  x: periodic
  y: { type: wall, temperature: 1 - 0.05*cos(2*pi*x) }
time: { end: 2 }
