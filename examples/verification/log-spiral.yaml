# With c = γH the limit load factor is the stability number γH/c. Set the toe's x for other angles.
title: A vertical cut against the log-spiral bound
geometry:
  surface: [[-40, 10], [0, 10], [0, 0], [45, 0]]
  base: -15
materials:
  soil: {unit_weight: 20, young: 100 MPa, poisson: 0.3, cohesion: 200, friction: 0}
analysis: {type: limit-load}
