"""Sections from DXF drawings, and bases that slope."""

import math

import h5py
import numpy as np
import pytest
from conftest import ROOT

SOILS = """materials:
  fill: {unit_weight: 20, young: 50 MPa, poisson: 0.3, cohesion: 10, friction: 30}
  lens: {unit_weight: 20, young: 50 MPa, poisson: 0.3, cohesion: 5, friction: 15}
analysis: {type: strength-reduction, accuracy: none}
"""
SURFACE = [[0, 10], [10, 10], [30, 0], [40, 0]]
BASE, WATER = [[0, -2], [40, -6]], [[0, 5], [30, 0], [40, 0]]
LENS = [[8, 1], [24, 1], [24, 2], [8, 3]]


def groups(*pairs):
    return "".join(f"{code:3}\r\n{value}\r\n" for code, value in zip(pairs[::2], pairs[1::2]))


def light(layer, points, closed=0, scale=1):
    return groups(0, "LWPOLYLINE", 8, layer, 90, len(points), 70, closed) + "".join(
        groups(10, x * scale, 20, y * scale) for x, y in points)


def old(layer, points, scale):
    return groups(0, "POLYLINE", 8, layer, 10, 0, 20, 0) + "".join(
        groups(0, "VERTEX", 8, layer, 10, x * scale, 20, y * scale) for x, y in points
    ) + groups(0, "SEQEND")


def drawing(entities, units=6, block=""):
    return (groups(0, "SECTION", 2, "HEADER", 9, "$INSUNITS", 70, units, 0, "ENDSEC",
                   0, "SECTION", 2, "BLOCKS", 0, "BLOCK", 2, "group") + block
            + groups(0, "ENDBLK", 0, "ENDSEC", 0, "SECTION", 2, "ENTITIES") + entities
            + groups(0, "ENDSEC", 0, "EOF"))


GROUND = light("surface", SURFACE) + light("base", BASE)


def section(units=6, scale=1, closed=1):
    """The surface is in loose pieces, of which one runs backwards."""
    pieces = [(SURFACE[2], SURFACE[1]), (SURFACE[0], SURFACE[1]), (SURFACE[2], SURFACE[3])]
    lines = "".join(groups(0, "LINE", 8, "SURFACE", 10, a[0] * scale, 20, a[1] * scale,
                           11, b[0] * scale, 21, b[1] * scale) for a, b in pieces)
    return drawing(lines + old("Base", BASE, scale) + light("Water Table", WATER, 0, scale)
                   + light("lens", LENS, closed, scale) + light("frame", LENS, 1, 9 * scale)
                   + groups(0, "TEXT", 8, "lens", 10, 1, 20, 1, 1, "soft"), units)


def mesh_area(work):
    with h5py.File(work / "result.h5") as file:
        x, y = file["/mesh/coordinates"][:][file["/mesh/connectivity"][:, :4]].T
    return (x * np.roll(y, -1, 0) - y * np.roll(x, -1, 0)).sum() / 2


def test_a_drawing_gives_the_typed_result(work):
    typed = work.run(work.write("typed.yaml", f"""{SOILS}water_table: {WATER}
geometry: {{surface: {SURFACE}, base: {BASE}, regions: [{{name: lens, polygon: {LENS}}}]}}"""))
    assert mesh_area(work) == pytest.approx(360)
    work.write("mm.dxf", section(4, 1000))
    work.write("plain.dxf", section(0))
    for shape in ("geometry: mm.dxf", "geometry: {file: plain.dxf, unit: m}",
                  "geometry: {surface: mm.dxf, base: mm.dxf, regions: [{name: lens, polygon: "
                  "mm.dxf}]}\nwater_table: {file: mm.dxf, layer: water table}"):
        answer = work.run(work.write("case.yaml", SOILS + shape))
        assert answer["safety_factor"] == pytest.approx(typed["safety_factor"], rel=2e-3)
    (work / "mm.dxf").unlink()
    work.call("check", "result.h5")


def test_a_bulge_is_an_arc(work):
    dome = groups(0, "LWPOLYLINE", 8, "fill", 70, 1, 10, 0, 20, 0, 10, 20, 20, 0, 42, 1)
    work.write("a.dxf", drawing(dome, 2))
    work.run(work.write("case.yaml", SOILS.replace("  lens", "# lens") + "geometry: a.dxf"))
    assert mesh_area(work) == pytest.approx(math.pi * 3.048 ** 2 / 2, rel=0.002)


@pytest.mark.parametrize("text, words", [
    (section(closed=0), ["a.dxf:", "'lens' is open", "Close it"]),
    (section(0), ["does not say its unit"]),
    (section()[:400], ["a.dxf", "Save it"]),
    ("AutoCAD Binary DXF\r\n\x1a\0", ["ends before its lines"]),
    (drawing(light("ground", SURFACE)), ["no line on a layer 'surface'", "ground"]),
    (drawing(light("surface", SURFACE) + light("surface", BASE)), ["2 separate lines"]),
    (drawing(groups(0, "SPLINE", 8, "surface")), ["SPLINE", "polyline"]),
    (drawing(GROUND + groups(0, "XLINE", 8, "water_table")), ["XLINE"]),
    (drawing(GROUND + groups(0, "INSERT", 2, "group"), block=groups(0, "INSERT", 2, "GROUP")),
     ["a.dxf:", "holds itself"]),
    (drawing(groups(0, "LINE", 8, "surface", 10, 0, 20, 0, 30, 10, 11, 40, 21, 3, 31, 0)),
     ["rises by 10 in z"])],
    ids=["open", "unitless", "cut", "binary", "layer", "two", "spline", "ray", "block", "plan"])
def test_faults_of_a_drawing_are_named(work, text, words):
    work.write("a.dxf", text)
    work.refuses(["check", work.write("case.yaml", SOILS + "geometry: a.dxf")], *words)


@pytest.mark.parametrize("name, layer, encoding", [
    ("Löss", "Löss", "cp1252"), ("Löss", "Löss", "utf-16"), ("lős土", r"l\U+0151s\U+571F", "ascii"),
    ("bedrock", "Bedrock", "ascii")])
def test_a_layer_is_found_however_it_is_saved(work, name, layer, encoding):
    """The surface and the lens are each drawn twice, and a block is defined but not used."""
    text = drawing(GROUND + light("surface", SURFACE[::-1]) + 2 * light(layer, LENS, 1),
                   block=light("water_table", WATER))
    work.write("a.dxf", text.encode(encoding))
    done = work.call("check", work.write("case.yaml",
                                         SOILS.replace("lens", name) + "geometry: a.dxf"))
    assert f"the layers surface, base, {name} of" in done.stdout and done.stderr == ""


@pytest.mark.parametrize("text, words", [
    (drawing(GROUND, 5), "0.4 m wide"),
    (drawing(GROUND + light("C-GWT", WATER)), "'C-GWT' is not used")], ids=["unit", "water"])
def test_a_doubtful_drawing_is_named(work, text, words):
    work.write("a.dxf", text)
    case = work.write("case.yaml", SOILS.replace("  lens", "# lens") + "geometry: a.dxf")
    assert words in work.call("check", case).stderr


def test_the_ground_ends_where_bedrock_comes_out(work):
    case = work.write("case.yaml", SOILS.replace("  lens", "# lens")
                      + f"geometry: {{surface: {SURFACE}, bedrock: [[0, 14], [10, 4], [40, -6]]}}")
    answer = work.run(case)
    assert mesh_area(work) == pytest.approx(18 + 260 / 3 + 130 / 3)
    assert not any("the base" in warning for warning in answer["warnings"])
    work.refuses(["check", case, "--set", "geometry.bedrock=[[0, 0], [20, 8], [30, -3]]"],
                 "parts the section")


def test_only_a_base_that_is_not_declared_real_draws_a_warning(work):
    case = work.write("case.yaml", """
geometry: {surface: [[0, 10], [20, 10], [40, 0], [60, 0]], base: -2, size: 2}
materials: {clay: {unit_weight: 20, young: 50 MPa, poisson: 0.3, cohesion: 40, friction: 0}}
""")
    assert "touches the base" in work.run(case)["warnings"][0]
    assert work.run(case, "geometry.bedrock=true")["warnings"] == []
    assert work.run(case, "supports={base: bedrock, left: fixed-x, right: fixed-x}"
                    )["warnings"] == []


def test_regions_rest_on_their_sloping_underside(work):
    """Greco (1996), example 5."""
    answer = work.run(ROOT / "examples" / "verification" / "greco-5.yaml", "analysis.accuracy=0.03")
    assert 0.97 <= answer["safety_factor"] <= 1.03


def test_a_flat_section_is_exaggerated(work):
    case = work.write("case.yaml", SOILS.replace("  lens", "# lens")
                      + "geometry: {surface: [[0, 3], [200, 3], [210, 0], [400, 0]], base: -4}")
    sizes = []
    for flags in ([], ["--exaggerate", "10"], ["--exaggerate", "1"]):
        work.call("plot", case, "-o", "a.png", *flags)
        sizes.append((work / "a.png").read_bytes())
    assert sizes[0] == sizes[1] != sizes[2]
