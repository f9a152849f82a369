# Thawed ground, 0.8 m deep and saturated, over permafrost.
title: Active layer in late summer
geometry:
  surface: [[0, 20], [20, 20], [50, 10], [70, 10]]
  base: 0
materials:
  silt:
    unit_weight: 18
    young: 30 + 100*(-T) MPa
    poisson: 0.3
    cohesion: 100 + 80*(-T)
    friction: 26
    thawed: {cohesion: 2}
    ru: 0.5
temperature: {profile: [[0, 8], [0.8, 0], [5, -4]]}
analysis: {type: strength-reduction}
