"""Wrong input: exit 2, a message with the file, the place and the cause, and nothing lost."""

import numpy as np
import pytest
from conftest import COARSE, SOIL
from msh_text import coarse_slope, msh_text


def assert_refused(work, case, *words):
    earlier = work.write("result.h5", "an earlier result")
    before = sorted(work.folder.iterdir())
    work.refuses(["run", case, "-o", "result.h5"], *words)
    assert earlier.read_text() == "an earlier result" and sorted(work.folder.iterdir()) == before


@pytest.mark.parametrize("old, new, words", [
    ("0.49", "0.5", ["case.yaml:3", "materials.soil.poisson", "below 0.5"]),
    ("cohesion", "cohesoin", ["case.yaml:3", "unknown key 'cohesoin'", "Did you mean 'cohesion'"]),
    ("20 MPa", "20 m", ["case.yaml:3", "young", "'m' is not a unit of a stress"]),
    ("20 MPa", "-1", ["young", "above 0"]),
    ("20 MPa", "stiff", ["young", "neither a number nor a formula"]),
    ("20 MPa", ".nan", ["young"]),
    ("20 MPa", "", ["young", "nothing"]),
    ("20 MPa", "1/0", ["young", "no finite value"]),
    ("50", "'50,5'", ["cohesion", "decimal point"]),
    ("50", "50,5", ["decimal point"]),
    ("50", "-5", ["cohesion", "at least 0"]),
    ("friction: 20", "friction: 90", ["friction", "below 90"]),
    ("friction: 20", "friction: 20, friction: 30", ["case.yaml:3", "twice"]),
    (", friction: 20", "", ["'friction' is missing"]),
    ("}", "", ["case.yaml:", "not valid YAML"]),
])
def test_wrong_soil(work, old, new, words):
    assert_refused(work, work.case(soil=SOIL.replace(old, new)), *words)


@pytest.mark.parametrize("extra, words", [
    ("analyses: {}", ["case.yaml:4", "Did you mean 'analysis'"]),
    ("analysis: {type: limit-lod}", ["case.yaml:4", "Did you mean 'limit-load'"]),
    ("analysis: limit-load", ["{type: limit-load}"]),
    ("analysis: {integration: 4}", ["analysis.integration", "at most 3"]),
    ("analysis: {integration: 2.5}", ["whole number"]),
    ("analysis: {type: gravity-stepping, increment: 0}", ["analysis.increment", "above 0"]),
    ("analysis: {type: gravity-stepping, increment: 1e-9}", ["analysis.increment", "larger"]),
    ("monitor: [60, 40]", ["case.yaml:4", "outside the mesh"]),
    ("monitor: [1, 2, 3]", ["two numbers"]),
    ("supports: {left: fixed-x}", ["case.yaml:4", "unsupported", "vertically"]),
    ("supports: {base: fixed-y}", ["unsupported", "horizontally"]),
    ("supports: {base: fixed-x, left: fixed-y}", ["unsupported", "turn"]),
    ("supports: {bse: fixed}", ["no physical curve 'bse'", "Did you mean 'base'"]),
    (f"  clay: {SOIL}", ["case.yaml:4", "no physical surface 'clay'", "soil"]),
    ("---\nmesh: other.msh", ["second YAML document"]),
])
def test_wrong_case(work, extra, words):
    assert_refused(work, work.case(extra), *words)


def test_missing_and_empty_files(work):
    assert_refused(work, "none.yaml", "none.yaml", "No such file")
    assert_refused(work, work.write("empty.yaml", ""), "empty.yaml", "empty")
    assert_refused(work, work.case(mesh="none.msh"), "case.yaml:1", "none.msh", "No such file")
    assert_refused(work, work.case(mesh=work.write("m.msh", "")), "m.msh", "empty")


@pytest.mark.parametrize("flags",
                         [["-format", "msh22"], ["-format", "msh22", "-bin"], [], ["-bin"]],
                         ids=str)
def test_a_mesh_cut_off_anywhere(work, flags):
    whole = work.gmsh("m.msh", *flags).read_bytes()
    for length in [*np.linspace(14, len(whole) - 3, 9, dtype=int), whole.index(b"$Elements")]:
        assert_refused(work, work.case(mesh=work.write("m.msh", whole[:length])), "m.msh",
                       "cut off")


def tangled(points, cells):
    cells[7, [0, 1]] = cells[7, [1, 0]]
    return msh_text(points, cells)


def cracked(points, cells):
    twins = points[cells[55, [0, 1, 4]]]
    cells[55, [0, 1, 4]] = len(points) + np.arange(3)
    return msh_text(np.vstack([points, twins]), cells[:, :4])


def in_two_parts(points, cells):
    return msh_text(np.vstack([points, points + [100, 0, 0]]), [*cells, *(cells + len(points))])


def with_a_base(rise):
    return lambda p, c: msh_text(p + np.outer(rise(p[:, 0]), [0, 1, 0]), c[:, :4])


@pytest.mark.parametrize("make, words", [
    (tangled, ["element 8 near", "tangled"]),
    (cracked, ["crack", "duplicate nodes"]),
    (in_two_parts, ["unconnected"]),
    (with_a_base(lambda x: 0.1 * x), ["unsupported", "supports"]),
    (with_a_base(lambda x: 0.1 * np.maximum(x - 45, 0)), ["unsupported", "leaves the base"]),
    (lambda p, c: msh_text(p + np.outer(p[:, 1], [0, 0, 1]), c), ["not flat"]),
    (lambda p, c: msh_text(p, c[:, :2]), ["no surface elements"]),
    (lambda p, c: msh_text(p, c).replace("\n1 16 2", "\n1 5 2"), ["3D cells"]),
    (lambda p, c: msh_text(p, c).replace("\n5 ", "\n5000 ", 1), ["node 5 is used but not in"]),
    (lambda p, c: msh_text(p, c).replace("\n5 ", "\n5 x", 1), ["m.msh:10", "expected a number"]),
    (lambda p, c: msh_text(p, c).replace("\n627\n", "\n2000000000\n"), ["too short"]),
    (lambda p, c: COARSE.read_text().replace("4.1 0 8", "4 0 8"), ["version 4 "]),
])
def test_wrong_mesh(work, make, words):
    mesh = work.write("m.msh", make(*coarse_slope()))
    assert_refused(work, work.case(mesh=mesh), "m.msh", *words)


def test_a_second_header_cannot_change_how_binary_numbers_are_read(work):
    mark = b"$EndMeshFormat\n"
    mesh = work.gmsh("m.msh", "-bin")
    mesh.write_bytes(mesh.read_bytes().replace(mark, mark + b"$MeshFormat\n4.1 0 99\n" + mark))
    assert_refused(work, work.case(mesh=mesh), "m.msh", "a text header follows a binary one")


def test_a_mesh_file_never_runs_as_a_script(work):
    work.write("m.msh", 'SystemCall "touch ran";\n')
    assert_refused(work, work.case(mesh="m.msh"), "m.msh:1", "not a Gmsh mesh")
    work.write("m.msh", COARSE.read_bytes())
    work.write("m.msh.opt", 'SystemCall "touch ran";\n')
    work.run(work / "case.yaml")
    assert not (work / "ran").exists()


@pytest.mark.parametrize("arguments, words", [
    (["rn"], ["Did you mean 'run'"]),
    (["run"], ["Usage"]),
    (["run", "case.yaml", "--jsno"], ["Did you mean '--json'"]),
    (["run", "case.yaml", "--threads", "0"], ["whole number"]),
    (["run", "case.yaml", "-o"], ["needs a value"]),
    (["run", "case.yaml", "--set", "cohesion"], ["KEY=VALUE"]),
    (["run", "case.yaml", "--set", "materials.soil.cohesin=1"], ["cohesin=1", "'cohesion'"]),
    (["run", "case.yaml", "-o", "none/r.h5"], ["none/r.h5", "cannot write"]),
    (["run", "case.yaml", "-o", "."], ["folder"]),
    (["run", "case.yaml", "-o", "./case.yaml"], ["overwrite"]),
])
def test_wrong_arguments(work, arguments, words):
    text = work.case().read_text()
    work.refuses(arguments, *words)
    assert (work / "case.yaml").read_text() == text
