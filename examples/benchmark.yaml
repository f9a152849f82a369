# The slope of de Souza Neto, Perić and Owen (2008): 10 m high, at 45°.
title: Benchmark slope
mesh: ../meshes/slope-1.msh
materials:
  soil: {unit_weight: 20, young: 20 MPa, poisson: 0.49, cohesion: 50, friction: 20}
analysis:
  type: limit-load
