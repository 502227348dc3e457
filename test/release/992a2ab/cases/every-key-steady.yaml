gas: { knudsen: 0.1 }
mesh:
  x: { from: 0, to: 1, cells: 6 }
initial: { density: 1, temperature: 1 }
boundaries:
  left: { type: wall, temperature: 1 }
  right: { type: wall, temperature: 1.2 }
steady: { tolerance: 1e-6, maxIterations: 100 }
output: { distributionAt: [[0.5]] }
