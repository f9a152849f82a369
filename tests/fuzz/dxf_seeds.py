"""Writes a small drawing for each kind of entity into a folder, in text and in binary."""

import random
import sys
from pathlib import Path

from draughtsman import LINE_WAYS, OUTLINE_WAYS, Pen, new_drawing, pen_in_blocks
from ezdxf.lldxf.tagwriter import BinaryTagWriter, TagWriter
from ezdxf.math import Matrix44


def write(document, writer):
    """Without the tables and objects, on which the fuzzer would waste its changes."""
    for tag in [(0, "SECTION"), (2, "HEADER"), (9, "$INSUNITS"), (70, 6), (9, "$DWGCODEPAGE"),
                (3, "ANSI_936"), (0, "ENDSEC"), (0, "SECTION"), (2, "BLOCKS")]:
        writer.write_tag2(*tag)
    for block in document.blocks:
        if block.name.startswith("Part"):
            block.block_record.export_block_definition(writer)
    for tag in [(0, "ENDSEC"), (0, "SECTION"), (2, "ENTITIES")]:
        writer.write_tag2(*tag)
    document.modelspace().entity_space.export_dxf(writer)
    for tag in [(0, "ENDSEC"), (0, "SECTION"), (2, "OBJECTS"), (0, "DICTIONARY"), (330, "1"),
                (3, "ACAD_FILTER"), (0, "ENDSEC"), (0, "EOF")]:
        writer.write_tag2(*tag)


def add_curves(space):
    own = {"layer": "lens"}
    space.add_ellipse((5, 4), (2, 0), 0.5, dxfattribs=own)
    space.add_spline([(0, 5), (9, 4), (40, -1)], dxfattribs={"layer": "water_table"})
    path = space.add_hatch(dxfattribs=own).paths.add_edge_path()
    path.add_arc((30, -3), 1, 0, 180)
    path.add_ellipse((30, -3), (1, 0), 0.5, 180, 270)
    path.add_spline(control_points=[(30, -3.5), (31, -3.5), (31, -3)], degree=2,
                    knot_values=[0, 0, 0, 1, 1, 1], weights=[1, 2, 1])
    space.add_mtext(r"{\fArial;H 1:1,000\PV 1:250} V.E. = 4 \M+5C9B0 GWL (ft)")


for index, way in enumerate(OUTLINE_WAYS):
    drawing = new_drawing()
    ground = Pen(drawing.modelspace(), "surface" if index % 2 else "clay")
    LINE_WAYS[index % len(LINE_WAYS)](ground, [(0, 10), (20, 0), (40, 0)] + (
        [] if index % 2 else [(40, -6), (0, -6)]), index % 2 == 0)
    if index % 2:
        ground.light([(6, 7), (5.6, 7.7), (6.4, 7.7)], True)
        Pen(drawing.modelspace(), "base").light([(0, -6), (40, -6)])
    way(pen_in_blocks(drawing, "lens", Matrix44(), index % 3, random.Random(index)),
        [(2, -4), (8, -4), (8, -2), (2, -1)], True)
    if index < 2:
        add_curves(drawing.modelspace())
    with open(Path(sys.argv[1]) / f"{way.__name__}.dxf", "w") as text:
        write(drawing, TagWriter(text))
    with open(Path(sys.argv[1]) / f"{way.__name__}-binary.dxf", "wb") as binary:
        coded = BinaryTagWriter(binary)
        coded.write_signature()
        write(drawing, coded)
