gas: { knudsen: 0.005 }
mesh:
  x: { from: 0, to: 1, cells: 100 }
initial: { density: 1 + 1e-4*exp(-((x - 0.5)/0.02)^2), temperature: 1 }
boundaries: { x: periodic }
time: { end: 0.2 }
