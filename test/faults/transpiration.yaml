gas: { rarefaction: 0.01, collision: shakhov, viscosityExponent: 0.5 }
mesh:
  x: [{from: -5, to: 0, cells: 8}, {from: 0, to: 5, cells: 8}, {from: 5, to: 10, cells: 8}]
  y: [{from: 0, to: 0.5, cells: 3}, {from: 0.5, to: 5, cells: 7}]
  solids: [{name: w, x: [0,5], y: [0.5,5], boundary: {type: wall, temperature: "1+0.2*x/5"}}]
initial: { density: 1, temperature: 1 }
boundaries: { left: {type: wall, temperature: 1}, right: {type: wall, temperature: 1.2}, bottom: symmetry, top: {type: wall, temperature: "if(x<2,1,1.2)"} }
steady: true
