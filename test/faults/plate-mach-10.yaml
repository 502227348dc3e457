gas: {knudsen: 0.1, collision: shakhov, viscosityExponent: 0.81}
mesh: {x: {edges: [-0.5, -0.33274, -0.20907, -0.11762, -0.05, 0.0, 0.05, 0.10735, 0.17312, 0.24855, 0.33506, 0.43429, 0.54809, 0.67861, 0.82831, 1.0, 1.08, 1.18458, 1.32129, 1.5]}, y: {edges: [0, 0.01, 0.02667, 0.05008, 0.08296, 0.12914, 0.19401, 0.28513, 0.41311, 0.59287, 0.84536, 1.2]}, solids: [{name: body, x: [0, 1], y: [0, 0.01], boundary: {type: wall, temperature: 1}}]}
initial: {density: 1, temperature: 1, velocity: 12.9099}
boundaries: {left: {type: inflow, density: 1, temperature: 1, velocity: 12.9099}, top: {type: inflow, density: 1, temperature: 1, velocity: 12.9099}, right: outflow, bottom: symmetry}
steady: true
