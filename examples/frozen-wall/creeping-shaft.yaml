title: A shaft that stands open for 90 days, with warm faces and unequal pressure
temperature: {through_wall: [[0, -5], [0.4, -15], [1, -5]]}
analysis:
  type: frozen-wall
  inner_radius: 4
  thickness: 3
  pressure: 120
  least_pressure: 110
  friction: 20
  duration: 90 days
  time_factor: 1.1
  creep:
    laws:  # those of creep-tests.csv
      - {temperature: -5, coefficient: 0.008, stress_exponent: 2.5, time_exponent: 0.4,
         stress_unit: MPa, time_unit: h}
      - {temperature: -15, coefficient: 0.002, stress_exponent: 2.5, time_exponent: 0.4,
         stress_unit: MPa, time_unit: h}
