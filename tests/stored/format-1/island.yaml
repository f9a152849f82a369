title: The base case of Kotras, Arnold and Bergman (1983)
analysis:
  type: gravel-island
  units: imperial
  years: 1
  ice_load: 600 kips/ft  # the paper also takes 300 and 1000

  # Table 3
  diameter: 600 ft
  height: 20 ft
  side_slope: "1:3"
  water_depth: 30 ft
  friction: 35
  initial_temperature: 29 degF
  freezing_point: 28.8 degF
  snow_factor: 1
  fill_above:
    dry_density: 130 pcf
    water_content: 7 %
    conductivity: {frozen: 2.5 BTU/(hr ft degF), thawed: 2.0 BTU/(hr ft degF)}
    heat_capacity: {frozen: 23.9 BTU/(ft3 degF), thawed: 27.8 BTU/(ft3 degF)}
  fill_below:
    dry_density: 125 pcf
    water_content: 11 %
    conductivity: {frozen: 2.5 BTU/(hr ft degF), thawed: 2.0 BTU/(hr ft degF)}
    heat_capacity: {frozen: 25.9 BTU/(ft3 degF), thawed: 31.0 BTU/(ft3 degF)}

  # Assumed, since the paper's text does not give them
  loading_depth: 10 ft  # inferred from the one-year column of table 4
  water_density: 64 pcf
  sea_temperature: 28.8 degF
  start: 2000-10-01
  air_temperature:      # Barrow, Alaska (NOAA normals), in °C
    monthly: [-25.2, -27.7, -26.2, -19.0, -7.1, 1.1, 4.1, 3.3, -0.8, -10.3, -18.7, -24.0]
  silt: {thickness: 10 ft, consolidation: 1.4 ft2/day}
