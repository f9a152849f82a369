title: ACADS 1(c), three layers
geometry:
  surface: [[20, 25], [30, 25], [50, 35], [70, 35]]
  base: 20
  layers:
    - {name: soil-1, bottom: [[30, 25], [40, 27], [50, 29], [54, 31], [70, 31]]}
    - {name: soil-2, bottom: [[40, 27], [52, 24], [70, 24]]}
    - {name: soil-3}
materials:
  soil-1: {unit_weight: 19.5, young: 100 MPa, poisson: 0.3, cohesion: 0, friction: 38}
  soil-2: {unit_weight: 19.5, young: 100 MPa, poisson: 0.3, cohesion: 5.3, friction: 23}
  soil-3: {unit_weight: 19.5, young: 100 MPa, poisson: 0.3, cohesion: 7.2, friction: 20}
analysis: {type: strength-reduction}
