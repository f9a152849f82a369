analysis: {type: ice-scour, model: ccore-undrained, depth: 2, width: 30, rake: 165,
           undrained_strength: 25, buoyant_unit_weight: 8}
