analysis: {type: frozen-wall, inner_radius: 5, thickness: 2, pressure: 400, strength: 4000}
