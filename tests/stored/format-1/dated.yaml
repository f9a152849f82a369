title: Slope under a freezing surface
mesh: slope.msh
materials:
  soil:
    unit_weight: 18
    young: 20 + 400*frozen MPa
    poisson: 0.3
    cohesion: 20 + 100*frozen
    friction: 20
    thermal: {conductivity: {frozen: 2.2, thawed: 1.5}, dry_density: 1400, water_content: 30 %}
temperature: {start: 2025-01-01, initial: 2, surface: -10, duration: 200}
analysis: {type: limit-load, dates: [2025-03-01, 2025-07-01]}
