# Level ground at 2 °C, with its surface held at -10 °C for 100 days: Neumann's problem.
title: Freezing front
geometry:
  surface: [[0, 0], [4, 0]]
  base: -12
materials:
  soil:
    thermal:
      conductivity: {frozen: 2.2, thawed: 1.5}
      heat_capacity: {frozen: 1900, thawed: 2600}
      latent_heat: 100000
      freezing_point: 0
temperature: {initial: 2, surface: -10, duration: 100}
analysis: {type: thermal}
