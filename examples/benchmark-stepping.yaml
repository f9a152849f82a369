# The benchmark slope as Rostami (2022) runs it: steps of 0.1 until the crest has settled by 3 m.
title: Benchmark slope, stepped as in the thesis
mesh: ../meshes/slope-1.msh
materials:
  soil: {unit_weight: 20, young: 20 MPa, poisson: 0.49, cohesion: 50, friction: 20}
monitor: [35, 40]
analysis:
  type: gravity-stepping
  integration: 3
  increment: 0.1
  max_settlement: 3
