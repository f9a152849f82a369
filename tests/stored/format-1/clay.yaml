unit_weight: 19
young: 20 - 15*T MPa
poisson: 0.3
cohesion: 20 + 6*(-T)^1.24
friction: 15
