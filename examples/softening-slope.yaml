# The benchmark slope, in a soil whose cohesion falls from 50 to 10 kPa as it shears.
title: Benchmark slope that softens
mesh: ../meshes/slope-1.msh
materials:
  soil:
    unit_weight: 20
    young: 20 MPa
    poisson: 0.49
    cohesion: 50
    friction: 20
    softening: {cohesion: 10, slip: 0.6712, band_width: 2.356}
monitor: [35, 40]
analysis:
  type: gravity-stepping
