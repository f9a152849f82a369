title: How far an iceberg ploughs into a rising bed of clay
analysis:
  type: ice-scour
  model: chari
  mass: 2e6 t
  speed: 0.5
  current_force: {speed: 0.5, area: 8000, drag: 1}
  width: 30
  bed_slope: 1:500
  buoyant_unit_weight: 8
  undrained_strength: 25
