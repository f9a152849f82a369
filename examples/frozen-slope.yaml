# The benchmark slope in frozen clay. Try:
#   talik sweep frozen-slope.yaml --vary temperature=-1:-8:-1
#   talik find frozen-slope.yaml --vary temperature=-8:0 --until limit_load_factor=3
title: Frozen clay slope
mesh: ../meshes/slope-1.msh
materials:
  soil: beiyin-clay
temperature: -2
