"""Every form of one mesh gives the same limit load."""

import h5py
import meshio
import numpy as np
import pytest
from conftest import COARSE, COARSE_LIMIT, ROOT, SOIL
from msh_text import coarse_slope, msh_text


def assert_is_the_coarse_slope(work, mesh, *settings):
    answer = work.run(work.case(mesh=mesh), *settings)
    assert (answer["elements"], answer["nodes"]) == (192, 627)
    assert answer["limit_load_factor"] == pytest.approx(COARSE_LIMIT, rel=2e-4)
    assert answer["settlement"] == pytest.approx(0.8408, rel=5e-3)  # as one step of Newton's


@pytest.mark.parametrize("extra", [[], ["-save_all"], ["-save_parametric"]], ids=str)
@pytest.mark.parametrize("binary", [[], ["-bin"]], ids=str)
@pytest.mark.parametrize("version", ["msh22", "msh41"])
def test_as_gmsh_saves_it(work, version, binary, extra):
    assert_is_the_coarse_slope(work, work.gmsh("m.msh", "-format", version, *binary, *extra))


@pytest.mark.parametrize("level", [0, 1, 2])
def test_the_script_makes_the_shipped_meshes(work, level):
    made = meshio.read(work.gmsh("m.msh", level=level), file_format="gmsh")
    shipped = meshio.read(ROOT / "meshes" / f"slope-{level}.msh", file_format="gmsh")
    assert len(made.get_cells_type("quad8")) == 192 * 4**level
    assert np.allclose(np.sort(made.points, axis=0), np.sort(shipped.points, axis=0), atol=1e-6)


def renumbered(points, cells):
    tags = np.random.default_rng(1).choice(10**9, len(points), replace=False) + 1
    return msh_text(points, cells[::-1], tags=tags)


def partly_clockwise(points, cells):
    cells[::3] = cells[::3][:, [0, 3, 2, 1, 7, 6, 5, 4]]
    return msh_text(points, cells)


def nine_nodes(points, cells):
    centres = points[cells[:, :4]].mean(axis=1)
    return msh_text(np.vstack([points, centres]),
                    np.column_stack([cells, len(points) + np.arange(len(cells))]))


FORMS = {
    "renumbered": renumbered,
    "partly clockwise": partly_clockwise,
    "map coordinates": lambda p, c: msh_text(p + [512000, 7654000, 0], c),
    "facing left": lambda p, c: msh_text(p * [-1, 1, 1], c),
    "x-z plane": lambda p, c: msh_text(p[:, [0, 2, 1]], c),
    "four nodes": lambda p, c: msh_text(p, c[:, :4]),
    "nine nodes": nine_nodes,
    "unused nodes": lambda p, c: msh_text(np.vstack([p, [[500, -9, 3]]]), c),
    "overlapping groups": lambda p, c: msh_text(p, [*c, *c[:50]], groups=[1] * 192 + [2] * 50),
    "CRLF": lambda p, c: COARSE.read_text().replace("\n", "\r\n"),
    "byte-order mark": lambda p, c: "\ufeff" + COARSE.read_text(),
    "no last newline": lambda p, c: COARSE.read_text().rstrip(),
}


@pytest.mark.parametrize("form", FORMS)
def test_as_people_bring_it(work, form):
    assert_is_the_coarse_slope(work, work.write("m.msh", FORMS[form](*coarse_slope())))


def test_named_supports_equal_the_default(work):
    assert_is_the_coarse_slope(work, COARSE,
                               "supports={base: fixed, left: fixed-x, right: fixed-x}")


def test_materials_follow_their_surfaces(work):
    points, cells = coarse_slope()
    upper = points[cells].mean(axis=1)[:, 1] > 25
    work.write("m.msh", msh_text(points, cells, groups=1 + upper, names={1: "rock", 2: "soil"}))
    case = work.case(f"  rock: {SOIL}", mesh="m.msh")
    assert work.limit(case, "materials.rock.cohesion=500") == pytest.approx(COARSE_LIMIT, rel=5e-3)
    assert work.limit(case, "materials.soil.cohesion=25") == pytest.approx(
        COARSE_LIMIT / 2, rel=5e-3)


@pytest.mark.parametrize("share", [1, 0.2], ids=["alone", "left over"])
def test_triangles_are_split_and_never_dropped(work, share):
    points, cells = coarse_slope()
    count = int(share * len(cells))
    mixed = [*cells[:count, [0, 1, 2]], *cells[:count, [0, 2, 3]], *cells[count:, :4]]
    answer = work.run(work.case(mesh=work.write("m.msh", msh_text(points, mixed))))
    assert answer["elements"] == 6 * count + 4 * (len(cells) - count)
    assert f"{2 * count} triangles" in answer["warnings"][0]
    assert 4.0 < answer["limit_load_factor"] < COARSE_LIMIT
    with h5py.File(work / "result.h5") as file:
        x, y = file["mesh/coordinates"][:][file["mesh/connectivity"][:, :4]].T
    assert (x * np.roll(y, -1, 0) - y * np.roll(x, -1, 0)).sum() / 2 == pytest.approx(2650)
