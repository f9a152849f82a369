# Half of a road embankment, 3 m high, built on warm ice-rich silt and followed for 20 years.
# The soils, the climate and the thermosyphons are made up. To compare the four designs:
#   talik sweep road-embankment.yaml --vary geometry.regions.0.name=gravel,board \
#     --vary temperature.thermosyphons.0.conductance=0,70 -o designs
#   talik report designs
title: Road embankment on warm permafrost
geometry:
  surface: [[0, 13], [4, 13], [10, 10], [22, 10]]
  base: -5
  layers:
    - {name: gravel, bottom: 10, placed: {date: 2027-04-15, temperature: -2}}
    - {name: silt}
  regions:
    - {name: board, polygon: [[0, 10.5], [8, 10.5], [8, 10.6], [0, 10.6]]}
materials:
  gravel:
    unit_weight: 21
    young: 60 MPa
    poisson: 0.3
    cohesion: 3 + 200*frozen
    friction: 38
    ru: 0                           # it drains, also over frost
    thermal: {conductivity: {frozen: 2.2, thawed: 2.0}, dry_density: 2000, water_content: 6 %}
  board:
    optional: true                  # so that its region may be of gravel instead
    unit_weight: 0.4
    young: 15 MPa
    poisson: 0.3
    cohesion: 3 + 200*frozen
    friction: 38
    thermal: {conductivity: 0.035, heat_capacity: 50, latent_heat: 0}
  silt:
    unit_weight: 17
    young: 5 + 300*frozen MPa
    poisson: 0.3
    cohesion: 4 + 400*ice
    friction: 26
    consolidation: 1 m2/a
    thaw_strain: 0.25
    residual_stress: {first_thaw: 0, later_thaws: 20}
    thermal: {conductivity: {frozen: 2.0, thawed: 1.1}, dry_density: 1200, water_content: 40 %}
water_table: 10
surcharges: [{from: 0, to: 4, pressure: 12}]
temperature:
  start: 2027-01-01
  duration: 20 years
  max_step: 12 days
  geothermal_flux: 0.05
  surface:
    monthly: [-28, -27, -23, -13, 0, 9, 12, 9, 3, -9, -20, -26]
    n_thawing: 0.8
    warming: 0.5 K/decade
    snow: {depth: 0.15, density: 330}
  zones:
    - {name: pavement, from: 0, to: 4, n_thawing: 1.8, snow: {depth: 0}}
    - {name: drifted side slope, from: 4, to: 12, n_thawing: 1.3, snow: {times: 5}}
  thermosyphons:
    - {from: [0, 9.3], to: [11, 9.7], conductance: 70, spacing: 3}
  probes:
    - {name: shoulder, x: 6, depths: [1, 2, 3, 5, 10]}
monitor: [7, 11.5]
analysis:
  type: strength-reduction
  required_factor: 1.8
  dates: [2027-09-15, 2031-09-15, 2036-09-15, 2041-09-15, 2046-09-15]   # or worst, which is slower
  accuracy: 0.02
