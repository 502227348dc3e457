# Lengths are in upstream mean free paths, 16μ/(5ρ√(2πT)), as in Alsmeyer's measurements. The two
# states obey the Rankine-Hugoniot relations, so the shock stands still.
description: The inside of a Mach 8 shock in argon
gas: { knudsen: 0.98175, collision: shakhov, viscosityExponent: 0.72 }
mesh:
  x: { from: -25, to: 25, cells: 100 }
initial:
  - { density: 1, temperature: 1, velocity: 10.327956 }
  - { where: x > 0, density: 3.8208955, temperature: 20.872070, velocity: 2.7030197 }
boundaries:
  left: { type: inflow, density: 1, temperature: 1, velocity: 10.327956 }
  right: { type: inflow, density: 3.8208955, temperature: 20.872070, velocity: 2.7030197 }
time: { end: 20 }
