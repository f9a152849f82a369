"""The traced slip surface, against surfaces that are known in closed form."""

import h5py
import numpy as np
import pytest
from conftest import ROOT, Workspace

TOE, CREST = np.array([45.0, 30.0]), np.array([35.0, 40.0])


def log_spiral(first, last, friction=np.radians(20), count=201):
    """Through the toe, between two angles measured down from the level of its pole."""
    growth = np.exp((last - first) * np.tan(friction))
    radius = (CREST[1] - TOE[1]) / (growth * np.sin(last) - np.sin(first))
    angles = np.linspace(first, last, count)
    radii = radius * np.exp((angles - first) * np.tan(friction))
    points = np.column_stack([-radii * np.cos(angles), -radii * np.sin(angles)])
    pole = TOE - points[-1]
    # The dissipation of a unit rotation, at a cohesion of 50 kPa.
    return points + pole, pole, 50 * radius**2 * (growth**2 - 1) / (2 * np.tan(friction))


def area_and_moment(polygon):
    (x, y), (next_x, next_y) = polygon.T, np.roll(polygon, -1, axis=0).T
    cross = x * next_y - next_x * y
    return cross.sum() / 2, ((x + next_x) * cross).sum() / 6


def upper_bound(first, last):
    points, pole, dissipation = log_spiral(first, last)
    _, moment = area_and_moment(np.vstack([points, CREST]) - pole)
    return dissipation / (-20 * moment) if moment < 0 and points[0, 0] < CREST[0] else np.inf


@pytest.fixture(scope="module")
def critical_spiral():
    best = np.radians([40, 100])
    for step in np.radians([4, 1, 0.25, 0.05]):
        tried = [best + step * np.array([i, j]) for i in range(-5, 6) for j in range(-5, 6)]
        best = min(tried, key=lambda angles: upper_bound(*angles))
    assert upper_bound(*best) == pytest.approx(4.040, abs=0.002)
    return log_spiral(*best)[0]


def farthest(points, line):
    """The greatest distance from any of the points to the polyline."""
    start, along = line[:-1], np.diff(line, axis=0)
    offsets = points[:, None] - start
    shares = np.clip((offsets * along).sum(2) / (along * along).sum(1), 0, 1)
    return np.linalg.norm(offsets - shares[..., None] * along, axis=2).min(1).max()


def traced(work, case, *settings):
    answer = work.run(case, *settings)
    with h5py.File(work / "result.h5") as file:
        return answer, file["slip_surface/points"][:] if "slip_surface" in file else None


@pytest.fixture(scope="module")
def level_2(tmp_path_factory):
    work = Workspace(tmp_path_factory.mktemp("level-2"))
    return traced(work, work.case(mesh=ROOT / "meshes" / "slope-2.msh"))


def test_the_benchmark_follows_the_critical_log_spiral(level_2, critical_spiral):
    _, line = level_2
    assert np.linalg.norm(line[0] - TOE) < 0.25
    assert line[-1, 1] == pytest.approx(CREST[1]) and line[-1, 0] < CREST[0] - 1
    assert max(farthest(line, critical_spiral), farthest(critical_spiral, line)) < 0.75


def test_depth_and_area_are_those_of_the_stored_line(level_2):
    answer, line = level_2
    depths = np.interp(line[:, 0], [CREST[0], TOE[0]], [CREST[1], TOE[1]]) - line[:, 1]
    assert answer["slip_depth"] == pytest.approx(depths.max())
    area, _ = area_and_moment(np.vstack([line, CREST]))
    assert answer["sliding_area"] == pytest.approx(abs(area), rel=0.01)


def test_the_band_narrows_with_the_mesh_and_the_summary_says_so(work, level_2):
    coarse, _ = traced(work, work.case())
    assert 2 < coarse["band_width"] / level_2[0]["band_width"] < 4
    assert "ties the width to the mesh" in work.call("info", "result.h5").stdout


def test_a_slope_that_faces_left_has_the_mirrored_surface(work, critical_spiral):
    case = work.write("left.yaml", """
geometry: {surface: [[-60, 30], [-45, 30], [-35, 40], [-20, 40]], base: 22}
analysis: {accuracy: 0.05}
materials:
  soil: {unit_weight: 20, young: 20 MPa, poisson: 0.3, cohesion: 50, friction: 20}
""")
    line = traced(work, case)[1] * [-1, 1]
    assert np.linalg.norm(line[0] - TOE) < 0.5
    assert farthest(line, critical_spiral) < 0.75


def test_a_thawed_layer_slides_on_the_frozen_ground(work):
    answer, _ = traced(work, ROOT / "examples" / "thawed-layer.yaml", "analysis.accuracy=0.05")
    assert answer["slip_depth"] == pytest.approx(0.8, abs=0.1)


def test_the_line_stays_in_the_ground_when_the_band_is_wide(work):
    _, line = traced(work, work.case(), "materials.soil.cohesion=0")
    surface = np.interp(line[:, 0], [CREST[0], TOE[0]], [CREST[1], TOE[1]])
    assert (line[:, 1] <= surface + 1e-9).all()


def test_ground_that_shears_as_a_whole_has_no_surface(work):
    answer, line = traced(work, ROOT / "examples" / "verification" / "passive-wall.yaml")
    assert line is None and answer["slip_depth"] is None
    assert "shears as a whole" in work.call("info", "result.h5").stdout


def test_an_undecided_run_has_no_surface(work):
    answer = work.run(work.case(), "analysis.max_iterations=4", status=3)
    assert [answer[key] for key in ("slip_depth", "sliding_area", "band_width")] == [None] * 3
