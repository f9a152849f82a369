title: Griffiths and Lane (1999), example 1
geometry:
  surface: [[0, 10], [12, 10], [32, 0]]
  base: 0
materials:
  soil:
    model: mohr-coulomb
    unit_weight: 20
    young: 100 MPa
    poisson: 0.3
    cohesion: 10
    friction: 20
    dilation: 0
analysis: {type: strength-reduction}
