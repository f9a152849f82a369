# With a pressure equal to c, the limit load factor is Nc.
title: A strip footing on weightless ground, against Prandtl
geometry:
  surface: [[-12, 0], [12, 0]]
  base: -6
materials:
  soil: {unit_weight: 0, young: 100 MPa, poisson: 0.3, cohesion: 10, friction: 0}
surcharges: [{from: -1, to: 1, pressure: 10}]
analysis: {type: limit-load, multiply: [surcharge], accuracy: 0.005}
