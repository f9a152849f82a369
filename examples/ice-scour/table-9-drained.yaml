title: Clay by the C-CORE drained model, table 9 of Walter and Phillips (1998)
analysis:
  type: ice-scour
  model: ccore-drained
  depth: 2
  width: 30
  rake: 165
  buoyant_unit_weight: 8
  cohesion: 7   # column 1; column 2 has 6.5
  friction: 23  # and 30
