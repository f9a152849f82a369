title: Sand by the C-CORE drained model, table 8 of Walter and Phillips (1998)
analysis:
  type: ice-scour
  model: ccore-drained
  depth: 2
  width: 15
  rake: 165
  buoyant_unit_weight: 10
  friction: 35           # column 2; column 1 has 40
  residual_friction: 32  # and 37
