title: Layered slope with water
geometry:
  surface: [[0, 15], [15, 15], [30, 8], [45, 8]]
  base: 0
  size: 5
  layers: [{name: fill, bottom: [[0, 11], [45, 11]]}, {name: clay}]
materials:
  fill: {unit_weight: 19, young: 30 MPa, poisson: 0.3, cohesion: 8, friction: 30, model: mohr-coulomb}
  clay: {unit_weight: 20, young: 15 MPa, poisson: 0.35, cohesion: 20, friction: 20}
water_table: [[0, 11], [30, 8], [45, 8]]
seismic: {kh: 0.1}
analysis: {type: strength-reduction, accuracy: 0.03}
