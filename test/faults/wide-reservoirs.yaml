gas: { rarefaction: 1, collision: shakhov, viscosityExponent: 0.5 }
mesh:
  x: { edges: [-20.0, -13.32324, -8.85757, -5.87076, -3.87308, -2.53695, -1.6433, -1.04559, -0.64582, -0.37844, -0.19961, -0.08, 0.0, 0.08519, 0.33494, 0.73223, 1.25, 1.85295, 2.5, 3.14705, 3.75, 4.26777, 4.66506, 4.91481, 5.0, 5.08, 5.19961, 5.37844, 5.64582, 6.04559, 6.6433, 7.53695, 8.87308, 10.87076, 13.85757, 18.32324, 25.0] }
  y: { edges: [0, 0.15, 0.3, 0.42, 0.5, 0.58, 0.69928, 0.87712, 1.14227, 1.5376, 2.12702, 3.00583, 4.3161, 6.26967, 9.18238, 13.52512, 20.0] }
  solids: [{ name: plate, x: [0, 5], y: [0.5, 20], boundary: { type: wall, temperature: 1 } }]
initial: { pressure: "if(x < 2.5, 1, 0.5)", temperature: 1 }
boundaries:
  left: { type: inflow, pressure: 1, temperature: 1 }
  right: { type: inflow, pressure: 0.5, temperature: 1 }
  top: { type: inflow, pressure: "if(x < 2.5, 1, 0.5)", temperature: 1 }
  bottom: symmetry
steady: true
