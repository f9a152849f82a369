title: A floe that rides up a sandy beach along a given curve
analysis:
  type: ice-scour
  model: kioka
  width: 10
  keel_length: 20
  draft: 5
  speed: 0.3
  bed_slope: 1:50
  gouging_curve: [[0, 0], [10, 0.1], [20, 0.25], [30, 0.43], [40, 0.62]]  # travel, rise
  buoyant_unit_weight: 10
  friction: 35
  ice_friction: 0.3
