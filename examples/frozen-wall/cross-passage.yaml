title: A meshed cross passage, of made-up shape and load
mesh: cross-passage.msh
supports: {springline: fixed-y, crown: fixed-x}
surcharges: [{curve: outside, pressure: 300}]
analysis: {type: frozen-wall, strength: 5.2 MPa, friction: 25}
