title: Stepped slope
mesh: slope.msh
materials:
  soil: clay.yaml
temperature: {profile: borehole.csv}
analysis: {type: gravity-stepping, integration: 3, increment: 0.5, max_settlement: 1, keep_steps: [1]}
