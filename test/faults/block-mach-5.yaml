gas: {knudsen: 0.1, collision: shakhov, viscosityExponent: 0.81}
mesh: {x: {edges: [-2.5, -1.83902, -1.34287, -0.97046, -0.69091, -0.48108, -0.32358, -0.20535, -0.11661, -0.05, 0.0, 0.125, 0.25, 0.375, 0.5, 0.625, 0.75, 0.875, 1.0, 1.125, 1.29898, 1.54111, 1.87812, 2.34717, 3.0]}, y: {edges: [0.0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.55, 0.62003, 0.7181, 0.85546, 1.04784, 1.31728, 1.69463, 2.22314, 2.96333, 4.0]}, solids: [{name: body, x: [0, 1], y: [0, 0.5], boundary: {type: wall, temperature: 1}}]}
initial: {density: 1, temperature: 1, velocity: 6.455}
boundaries: {left: {type: inflow, density: 1, temperature: 1, velocity: 6.455}, top: {type: inflow, density: 1, temperature: 1, velocity: 6.455}, right: outflow, bottom: symmetry}
steady: true
