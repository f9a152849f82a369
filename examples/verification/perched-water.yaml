title: Half a metre of thawed ground on permafrost, fed by a pond upslope
geometry:
  surface: [[-5, 60], [0, 60], [240, 0], [245, 0]]
  base: [[0, 58], [240, -2]]
materials:
  soil: {unit_weight: 20, young: 50 MPa, poisson: 0.3, cohesion: 300, friction: 30, permeability: 1e-5,
         thawed: {cohesion: 1}}
temperature: {profile: [[0, 2], [0.5, 0], [2, -2]]}
seepage:
  heads: [{from: -5, to: 0, head: 60.05}, {curve: right, head: -0.5}]
analysis: {type: strength-reduction}
