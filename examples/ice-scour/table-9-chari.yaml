title: Clay by Chari's model, table 9 of Walter and Phillips (1998)
analysis:
  type: ice-scour
  model: chari
  depth: 2
  width: 30
  buoyant_unit_weight: 8
  undrained_strength: 25  # column 2; the others have 10, 50 and 100
