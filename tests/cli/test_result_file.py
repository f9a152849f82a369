"""The result, as outside readers see it."""

import os
import pty
import subprocess
from xml.etree import ElementTree

import h5py
import meshio
import numpy as np
import pytest
from conftest import COARSE, ROOT, TALIK

STEPPING = "analysis: {type: gravity-stepping, integration: 3, increment: 0.5, keep_steps: [1, 4]}"


def strains_at_gauss_points(file, order):
    """Strain from displacement by an independent route: a fit of the eight monomials."""
    nodes = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1], [0, -1], [1, 0], [0, 1], [-1, 0]])
    powers = [(0, 0), (1, 0), (0, 1), (2, 0), (1, 1), (0, 2), (2, 1), (1, 2)]
    inverse = np.linalg.inv([[x**i * y**j for i, j in powers] for x, y in nodes.astype(float)])
    line, weights = np.polynomial.legendre.leggauss(order)
    slopes = np.array([[[i * x**max(i - 1, 0) * y**j for i, j in powers],
                        [j * x**i * y**max(j - 1, 0) for i, j in powers]]
                       for y in line for x in line]) @ inverse
    cells = file["mesh/connectivity"][:]
    jacobian = np.einsum("gan,enb->egab", slopes, file["mesh/coordinates"][:][cells])
    gradient = np.linalg.solve(
        jacobian, np.einsum("gan,enb->egab", slopes, file["final/displacement"][:][cells]))
    xx, yy = gradient[..., 0, 0], gradient[..., 1, 1]
    strain = np.stack([xx, yy, 0 * xx, (gradient[..., 0, 1] + gradient[..., 1, 0]) / 2], axis=-1)
    return strain, np.linalg.det(jacobian) * np.outer(weights, weights).ravel()


@pytest.mark.parametrize("analysis, order", [("", 2), (STEPPING, 3)], ids=["limit", "stepping"])
def test_h5py_reads_a_consistent_state(work, analysis, order):
    answer = work.run(work.case(analysis))
    with h5py.File(work / "result.h5") as file:
        assert file.attrs["format_version"] == 1
        for key, value in answer.items():
            if key != "warnings":
                assert np.isnan(file.attrs[key]) if value is None else file.attrs[key] == value
        names = []
        file.visit(names.append)
        assert all("units" in file[n].attrs for n in names if isinstance(file[n], h5py.Dataset))
        stress, plastic = file["final/stress"][:], file["final/plastic_strain"][:]
        assert stress.shape == plastic.shape == (192, order**2, 4)
        assert file["final/equivalent_plastic_strain"].shape == (192, order**2)
        assert file["path/settlement"][-1] == answer["settlement"]
        assert np.all(np.diff(file["path/load_factor"]) > 0)

        strain, area = strains_at_gauss_points(file, order)
        trace = stress[..., :3].sum(axis=-1, keepdims=True)
        elastic = (1.49 * stress - 0.49 * trace * np.array([1, 1, 1, 0])) / 20000
        assert np.allclose(strain, elastic + plastic, atol=1e-9)
        # By virtual work with v = (0, y), the integral of σyy is minus that of the weight times y.
        moment = 75 * 30**2 / 2 + 35 * 10 * 35 + 50 * (30 + 10 / 3)
        assert (stress[..., 1] * area).sum() == pytest.approx(
            -20 * file["path/load_factor"][-1] * moment, rel=1e-5)
        assert np.abs(file["final/displacement"]).max() < 10
        fastest = file["mesh/coordinates"][np.hypot(*file["final/mechanism"][:].T).argmax()]
        assert 33 < fastest[0] < 46 and fastest[1] >= 30


def test_meshio_reads_the_xdmf_from_anywhere(work):
    (work / "a b").mkdir()
    work.call("run", work.case(STEPPING), "-o", "a b/r&d <1>.h5")
    seen = meshio.read(work / "a b/r&d <1>.xdmf")
    source = meshio.read(COARSE, file_format="gmsh")
    assert [block.type for block in seen.cells] == ["quad8"]
    assert np.allclose(seen.points[seen.cells[0].data].mean(axis=1),
                       source.points[source.get_cells_type("quad8")].mean(axis=1)[:, :2])
    with h5py.File(work / "a b/r&d <1>.h5") as file:
        assert np.array_equal(seen.points, file["mesh/coordinates"])
        assert np.array_equal(seen.cells[0].data, file["mesh/connectivity"])
        assert np.array_equal(seen.point_data["displacement"][:, :2], file["final/displacement"])
        assert set(seen.point_data) == set(file["nodal"]) > {"equivalent_plastic_strain"}
        for name, values in seen.point_data.items():
            assert np.array_equal(values, file["nodal"][name])
        assert list(file["steps/load_factor"]) == [1, 4]
        assert file["steps/1/displacement"][:, 1].min() < file["steps/0/displacement"][:, 1].min()
    assert (work / "a b/r&d <1>.steps.xdmf").read_text().count("<Time ") == 2


def test_a_result_runs_again_from_its_input_or_alone(work):
    mesh = work.write("in/slope.msh", COARSE.read_bytes())
    first = work.run(work.case(mesh="in/slope.msh"), "materials.soil.cohesion=0.04 MPa")
    kept = (work / "result.h5").rename(work / "kept.h5")
    with h5py.File(kept) as file:
        assert work.run(work.write("elsewhere/again.yaml", file["input"][()])) == first
    mesh.unlink()
    assert work.run(kept) == first


def test_summary_and_default_name(work):
    done = work.call("run", ROOT / "examples" / "benchmark.yaml")
    assert "collapse" in done.stdout and "4.119" in done.stdout and done.stderr == ""
    assert sorted(path.name for path in work.folder.iterdir()) == ["benchmark.h5", "benchmark.xdmf"]


def test_progress_shows_on_a_terminal(work):
    ours, theirs = pty.openpty()
    subprocess.run([TALIK, "run", work.case()], cwd=work.folder, stdout=subprocess.DEVNULL,
                   stderr=theirs, check=True)
    assert b"\rlimit load: step 1" in os.read(ours, 4096)


def test_undecided_gives_a_bracket_and_no_factor(work):
    answer = work.run(work.case(), "analysis.max_iterations=4", status=3)
    assert answer["outcome"] == "undecided" and answer["limit_load_factor"] is None
    assert answer["lower_bound"] < 4.2548 < answer["upper_bound"]


@pytest.mark.parametrize("kind", ["limit-load", "gravity-stepping"])
def test_no_cohesion_is_an_answer(work, kind):
    answer = work.run(work.case(), "materials.soil.cohesion=0", f"analysis.type={kind}")
    assert (answer["outcome"], answer["limit_load_factor"]) == ("unstable", 0)


def test_unbounded_has_no_factor(work):
    answer = work.run(work.case(), "materials.soil.friction=50")
    assert (answer["outcome"], answer["limit_load_factor"]) == ("unbounded", None)
    assert answer["safety_factor"] is None


def test_locking_is_warned_of(work):
    answer = work.run(work.case(), "materials.soil.friction=0", "analysis.integration=3")
    assert any("lock" in warning for warning in answer["warnings"])


def test_a_monitor_off_the_mechanism_still_ends_in_collapse(work):
    answer = work.run(work.case("monitor: [70, 30]\nanalysis: {type: gravity-stepping}"))
    assert answer["outcome"] == "collapse" and "monitor" in answer["warnings"][0]


def test_the_dates_of_a_heat_flow_are_a_time_series(work):
    work.run(ROOT / "examples" / "freezing-front.yaml", "analysis.dates=[10, 100]")
    grids = ElementTree.parse(work / "result.steps.xdmf").findall("Domain/Grid/Grid")
    assert [grid.find("Time").get("Value") for grid in grids] == ["10", "100"]
    with h5py.File(work / "result.h5") as file:
        early, late = (file[grid.find("Attribute/DataItem").text.split(":")[1]][:]
                       for grid in grids)
        assert np.array_equal(late, file["nodal/temperature"]) and early.sum() > late.sum()
