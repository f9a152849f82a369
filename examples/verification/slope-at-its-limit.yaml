title: A 45° slope whose cohesion just holds it, by the log-spiral bound
geometry:
  surface: [[0, 20], [20, 20], [30, 10], [45, 10]]
  base: 0
materials:
  soil: {unit_weight: 20, young: 100 MPa, poisson: 0.3, cohesion: 12.38, friction: 20}
analysis: {type: strength-reduction}
