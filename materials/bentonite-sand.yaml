description: Mixture of bentonite and sand, loaded at 1 mm/min
source: Girgis et al. (2020), as in Rostami (2022), tables 4.3 and 5.5
conditions: Uniaxial compression at 1.64e-4 per second. Tangent modulus at half the strength.
  Liquid limit 97%, plastic limit 34%.
notes:
  - The friction angle was not measured. The thesis borrows that of beiyin-clay.
range: [-15, 0]
unit_weight: 15
young: 4.468*(-T)^1.31 + 9.594 MPa
poisson: 0.399 - 0.069*(-T)^0.3
unconfined_strength: 206*(-T)^1.11 + 307
friction: 20 + 3.4*(-T)^0.38
