# One stage of an endless pump. Gas creeps towards the hot end of the narrow part, and the wide part
# takes less of it back, so there is a net flow to the right with no moving part.
description: Thermal creep through a narrow and a wide channel
gas: { knudsen: 0.3, collision: shakhov }
mesh:
  x: { from: 0, to: 6, cells: 36 }
  y: { from: 0, to: 1.5, cells: 12 }
  solids:
    - name: step
      x: [0, 3]
      y: [0.5, 1.5]
      boundary: { type: wall, temperature: 0.8 + 0.4*x/3 }
initial: { density: 1, temperature: 1 }
boundaries:
  x: periodic
  bottom: symmetry
  top: { type: wall, temperature: 1.2 - 0.4*(x - 3)/3 }
steady: true
