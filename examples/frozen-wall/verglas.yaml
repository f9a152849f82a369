# Sopko gives the largest stress, 621 kPa, but not the pressure. The one here is worked back from
# that stress by Lamé, so this case illustrates the design and does not verify it.
title: The Verglas shaft, Quebec, designed not to creep
temperature: -10
analysis:
  type: frozen-wall
  inner_radius: 30.5
  thickness: 9.1
  pressure: 126.3
  no_creep_limit: 1000
