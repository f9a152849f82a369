title: Sand by Been's model, reconstructed, table 8 of Walter and Phillips (1998)
analysis:
  type: ice-scour
  model: been
  depth: 2
  width: 15              # the table gives none
  rake: 165
  buoyant_unit_weight: 10
  friction: 35           # column 2; column 1 has 40
  residual_friction: 32  # and 37
  mound_ratio: 1         # 10 kPa for each metre of depth
