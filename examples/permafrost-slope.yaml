# A slope of ice-rich silt under the monthly normals of Barrow, Alaska (NOAA), warming for 30 years.
# The soil is made up.
title: Permafrost slope in a warming climate
geometry:
  surface: [[0, 16], [12, 16], [27, 10], [39, 10]]
  base: 0
materials:
  silt:
    unit_weight: 18
    young: 20 + 400*frozen MPa
    poisson: 0.3
    cohesion: 3 + 600*ice
    friction: 28
    ru: 0.5                        # where it is thawed
    thermal:
      conductivity: {frozen: 2.0, thawed: 1.4}
      dry_density: 1400
      water_content: 30 %
temperature:
  start: 2025-01-01
  duration: 30 years
  initial: periodic
  geothermal_flux: 0.05
  surface:
    monthly: [-25.2, -27.7, -26.2, -19.0, -7.1, 1.1, 4.1, 3.3, -0.8, -10.3, -18.7, -24.0]
    n_freezing: 0.7
    n_thawing: 1.2
    warming: 1 K/decade
analysis:
  type: strength-reduction
  dates: {months: [3], deepest_thaw: true, worst: true}
  required_factor: 1.3
