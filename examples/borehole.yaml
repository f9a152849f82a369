# A thawed layer over cold ground, from a borehole's readings.
title: Clay slope in late summer
mesh: ../meshes/slope-2.msh
materials:
  soil: beiyin-clay
temperature: {profile: borehole.csv}
