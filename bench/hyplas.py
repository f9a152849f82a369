"""The stepped benchmark in the input format of HYPLAS (de Souza Neto, Perić and Owen 2008)."""

from collections import defaultdict
from pathlib import Path

import h5py  # type: ignore[import]

STEPS = 42  # of 0.1: the last one that converges
AROUND = [0, 4, 1, 5, 2, 6, 3, 7]  # HYPLAS numbers the nodes around the element


def front_width(cells: list[list[int]]) -> int:
    last_use = {node: index for index, cell in enumerate(cells) for node in cell}
    front: set[int] = set()
    widest = 0
    for index, cell in enumerate(cells):
        front.update(cell)
        widest = max(widest, len(front))
        front.difference_update(node for node in cell if last_use[node] == index)
    return widest


def frontal_order(cells: list[list[int]]) -> list[list[int]]:
    """A frontal solver's cost depends on the order of the elements, so give it a good one: the
    narrowest of the file's own and of breadth-first orders from many starts."""
    sharing = defaultdict(list)
    for index, cell in enumerate(cells):
        for node in cell[4:]:
            sharing[node].append(index)
    orders = [cells]
    for start in range(0, len(cells), 8):
        order, seen = [start], {start}
        for index in order:
            fresh = [other for node in cells[index][4:] for other in sharing[node]
                     if other not in seen]
            order += fresh
            seen.update(fresh)
        orders.append([cells[index] for index in order])
    return min(orders, key=front_width)


def write_input(result: Path, path: Path) -> None:
    with h5py.File(result) as file:
        points = file["mesh/coordinates"][:].tolist()
        cells = frontal_order(file["mesh/connectivity"][:].tolist())
    right = max(x for x, _ in points)
    held = [(n, 11 if y < 1e-6 else 10) for n, (x, y) in enumerate(points, 1)
            if min(y, x, right - x) < 1e-6]
    lines = [
        "TITLE", "Benchmark slope", "ANALYSIS_TYPE 2", "LARGE_STRAIN_FORMULATION OFF",
        "SOLUTION_ALGORITHM 2", "ELEMENT_GROUPS 1", "1 1 1", "ELEMENT_TYPES 1", "1 QUAD_8", "9 GP",
        "MATERIALS 1", "1 DRUCKER_PRAGER", "20", "20000 0.49 20 20 2", "2", "0 50", "1 50",
        f"ELEMENTS {len(cells)}",
        *(f"{e} 1 " + " ".join(str(cell[k] + 1) for k in AROUND)
          for e, cell in enumerate(cells, 1)),
        f"NODE_COORDINATES {len(points)} CARTESIAN",
        *(f"{n} {x!r} {y!r}" for n, (x, y) in enumerate(points, 1)),
        f"NODES_WITH_PRESCRIBED_DISPLACEMENTS {len(held)}",
        *(f"{n} {code} 0 0 0" for n, code in held),
        "CURVES 0", "LOADINGS GRAVITY", "GRAVITY_LOAD", "0 1",
        # The tolerance is in per cent and equals talik's. Only the last step writes its fields.
        f"INCREMENTS {STEPS}", *["0.1 0.01 30 0 0 0 0 0"] * (STEPS - 1), "0.1 0.01 30 1 0 1 0 0",
    ]
    path.write_text("\n".join(lines) + "\n")
