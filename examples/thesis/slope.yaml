# One run of chapter 5 of Rostami (2022). `make thesis` sets the soil and the temperature of each
# row of runs.csv in turn.
mesh: ../../meshes/slope-1.msh
materials:
  soil: beiyin-clay
temperature: -2
monitor: [35, 40]
analysis:
  type: gravity-stepping
  integration: 3
  max_settlement: 3
