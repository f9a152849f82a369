title: ACADS 1(a), a homogeneous slope
geometry:
  surface: [[20, 25], [30, 25], [50, 35], [70, 35]]
  base: 20
materials:
  soil: {unit_weight: 20, young: 100 MPa, poisson: 0.3, cohesion: 3, friction: 19.6}
analysis: {type: strength-reduction}
