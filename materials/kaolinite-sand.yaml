description: Mixture of kaolinite and sand, loaded at 1 mm/min
source: Girgis et al. (2020), as in Rostami (2022), tables 4.2 and 5.4
conditions: Uniaxial compression at 1.64e-4 per second. Tangent modulus at half the strength.
  Liquid limit 30%, plastic limit 20%.
notes:
  - The friction angle was not measured. The thesis borrows that of beiyin-clay.
range: [-15, 0]
unit_weight: 17.27
young: 3.154*(-T)^1.422 + 8.77 MPa
poisson: 0.409 - 0.061*(-T)^0.3
unconfined_strength: 197*(-T)^1.093 + 192
friction: 20 + 3.4*(-T)^0.38
