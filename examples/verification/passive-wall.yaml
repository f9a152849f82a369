# The left side is pushed in. Rankine's resistance is ½ γ H² tan²(45° + φ/2) = 30 kN/m.
title: A smooth wall pushed into sand, against Rankine
geometry:
  surface: [[0, 1], [3, 1]]
  base: 0
  size: 0.25
materials:
  sand: {unit_weight: 20, young: 100 MPa, poisson: 0.3, cohesion: 0, friction: 30}
supports: {base: fixed-y, right: fixed-x, left: {x: 0.01}}
analysis: {type: limit-load, multiply: [displacement], accuracy: 0.01}
