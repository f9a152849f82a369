# The stress is that of Sopko's three-dimensional analysis, whose shape and loads he does not give.
title: Cross passage 23 of the Northgate Link, Seattle
temperature: -10
analysis: {type: frozen-wall, thickness: 2, hoop_stress: 0.148 MPa, strength: 5.2 MPa}
