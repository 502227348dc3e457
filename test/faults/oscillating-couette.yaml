gas: { rarefaction: 1 }
mesh: { x: { from: 0, to: 1, cells: 30, stretch: 3 } }
initial: { density: 1, temperature: 1 }
boundaries: { left: { type: wall, temperature: 1, velocity: [0, 0.01*sin(6.283185307179586*t)] }, right: { type: wall, temperature: 1 } }
time: { end: 12 }
