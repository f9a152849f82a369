description: Remoulded, saturated Fairbanks silt
source: Zhu and Carbee (1984), as in Rostami (2022), section 4.2 and table 5.9
conditions: Unconfined compression at 1.1e-5 per second. Tangent modulus at half the strength.
notes:
  - Poisson's ratio is borrowed from kaolinite-sand, and the friction angle is assumed.
range: [-10, -2]
unit_weight: 17
young: 740*1.1e-5^0.122*(-T)^0.624 MPa
poisson: 0.409 - 0.061*(-T)^0.3
cohesion: [[-2, 319.308], [-4, 521.766], [-6, 707.977], [-8, 937.304], [-10, 1231.305]]
friction: 26
