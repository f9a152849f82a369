"""MSH 2.2 text written by the tests themselves, so that they can bend it."""

import meshio
from conftest import COARSE


def coarse_slope():
    mesh = meshio.read(COARSE, file_format="gmsh")
    return mesh.points.copy(), mesh.get_cells_type("quad8").copy()


def msh_text(points, cells, tags=None, groups=None, names=None, node_data=None):
    types = {2: 1, 3: 2, 4: 3, 6: 9, 8: 16, 9: 10}
    tags = range(1, len(points) + 1) if tags is None else tags
    lines = ["$MeshFormat", "2.2 0 8", "$EndMeshFormat"]
    if names:
        lines += ["$PhysicalNames", len(names),
                  *(f'2 {tag} "{name}"' for tag, name in names.items()), "$EndPhysicalNames"]
    lines += ["$Nodes", len(points),
              *(f"{tag} {x!r} {y!r} {z!r}" for tag, (x, y, z) in zip(tags, points)),
              "$EndNodes", "$Elements", len(cells)]
    for index, cell in enumerate(cells):
        group = 0 if groups is None else groups[index]
        lines.append(f"{index + 1} {types[len(cell)]} 2 {group} 1 "
                     + " ".join(str(tags[node]) for node in cell))
    lines.append("$EndElements")
    for name, values in (node_data or {}).items():
        lines += ["$NodeData", 1, f'"{name}"', 1, 0.0, 3, 0, 1, len(values),
                  *(f"{tag} {value!r}" for tag, value in zip(tags, values)), "$EndNodeData"]
    return "\n".join(map(str, lines)) + "\n"
