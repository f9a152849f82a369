title: A long cohesionless slope, against tan φ / tan β
geometry:
  surface: [[0, 30], [15, 30], [55, 10], [70, 10]]
  base: 0
materials:
  sand: {unit_weight: 18, young: 100 MPa, poisson: 0.3, cohesion: 0, friction: 35}
analysis: {type: strength-reduction}
