title: Griffiths and Lane (1999), example 5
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
# Level inside and outside the slope, L below the crest: this is L = 7.
water_table: 3
analysis: {type: strength-reduction}
