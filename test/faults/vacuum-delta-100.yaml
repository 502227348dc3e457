gas: { rarefaction: 100, collision: shakhov, viscosityExponent: 0.5 }
mesh:
  x: { edges: [-20.0, -13.32324, -8.85757, -5.87076, -3.87308, -2.53695, -1.6433, -1.04559, -0.64582, -0.37844, -0.19961, -0.08, 0.0, 0.06699, 0.25, 0.5, 0.75, 0.93301, 1.0, 1.08, 1.19961, 1.37844, 1.64582, 2.04559, 2.6433, 3.53695, 4.87308, 6.87076, 9.85757, 14.32324, 21.0] }
  y: { edges: [0, 0.15, 0.3, 0.42, 0.5, 0.58, 0.69928, 0.87712, 1.14227, 1.5376, 2.12702, 3.00583, 4.3161, 6.26967, 9.18238, 13.52512, 20.0] }
  solids: [{ name: plate, x: [0, 1], y: [0.5, 20], boundary: { type: wall, temperature: 1 } }]
initial: { pressure: "if(x < 0.5, 1, 1e-06)", temperature: 1 }
boundaries:
  left: { type: inflow, pressure: 1, temperature: 1 }
  right: { type: inflow, pressure: 1e-06, temperature: 1 }
  top: { type: inflow, pressure: "if(x < 0.5, 1, 1e-06)", temperature: 1 }
  bottom: symmetry
steady: true
