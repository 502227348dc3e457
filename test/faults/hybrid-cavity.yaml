gas: { knudsen: 0.005, collision: shakhov, viscosityExponent: 0.81 }
mesh:
  x: { from: 0, to: 1, cells: 16 }
  y: { from: 0, to: 1, cells: 16 }
initial: { density: 1, temperature: 1 }
boundaries:
  x: { type: wall, temperature: 1 }
  bottom: { type: wall, temperature: 1 }
  top: { type: wall, temperature: 1, velocity: [0.2121, 0] }
steady: true
model: hybrid
