gas: { rarefaction: 1e-4, collision: shakhov }
mesh: { x: { from: 0, to: 1, cells: 12 }, y: { from: 0, to: 0.5, cells: 6 } }
initial: { pressure: 0.75, temperature: 1 }
boundaries:
  left: { type: pressure, pressure: 1, temperature: 1 }
  right: { type: pressure, pressure: 0.5, temperature: 1 }
  bottom: symmetry
  top: { type: wall, temperature: 1 }
steady: true
