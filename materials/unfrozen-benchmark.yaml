description: The unfrozen soil of the benchmark slope
source: de Souza Neto, Perić and Owen (2008), as in Rostami (2022), table 5.1
conditions: A textbook example, not a tested soil. It does not depend on temperature.
unit_weight: 20
young: 20 MPa
poisson: 0.49
cohesion: 50
friction: 20
