title: Sand by Surkov's model, table 8 of Walter and Phillips (1998)
analysis:
  type: ice-scour
  model: surkov
  depth: 1
  width: 15         # the table gives none
  bed_slope: 1:200  # column 1; the others have 1:500 and 1:1000
  buoyant_unit_weight: 10
  friction: 35
