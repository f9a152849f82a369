"""The traced slip surface, against surfaces that are known in closed form."""

import re
import subprocess
import sys

import h5py
import numpy as np
import pytest
from conftest import ROOT, TALIK, Workspace

TOE, CREST = np.array([45.0, 30.0]), np.array([35.0, 40.0])
FOOTING = ROOT / "examples" / "verification" / "rough-footing.yaml"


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
    assert answer["slip_depth"] == pytest.approx(0.8, abs=1e-6)
    assert answer["band_width"] == 0
    assert "a jump in the velocity" in work.call("info", "result.h5").stdout


def test_a_slide_runs_along_a_weak_seam(work):
    case = work.write("seam.yaml", """
geometry:
  regions:
  - {name: clay, polygon: [[-20, -1], [55, -1], [55, 0], [35, 0], [15, 10], [-20, 10]]}
  - {name: seam, polygon: [[-20, -1.3], [55, -1.3], [55, -1], [-20, -1]]}
  - {name: base, polygon: [[-20, -10], [55, -10], [55, -1.3], [-20, -1.3]]}
materials:
  clay: &clay {unit_weight: 20, young: 10 MPa, poisson: 0.3, friction: 0, cohesion: 50}
  seam: {unit_weight: 20, young: 10 MPa, poisson: 0.3, friction: 0, cohesion: 5}
  base: *clay
analysis: {type: strength-reduction, accuracy: 0.05}
""")
    answer, line = traced(work, case)
    assert 11 - 1e-9 <= answer["slip_depth"] <= 11.3 + 1e-9
    under_the_slope = np.column_stack([np.linspace(15, 35, 21), np.full(21, -1.15)])
    assert farthest(under_the_slope, line) <= 0.15 + 1e-9


def test_a_wall_that_moves_along_rankines_plane_pushes_a_wedge_up_it(work):
    _, line = traced(work, ROOT / "examples" / "verification" / "passive-wall.yaml",
                     "materials.sand.unit_weight=0", "materials.sand.cohesion=10",
                     "materials.sand.friction=0", "supports.left.y=0.01", "analysis.accuracy=0.005")
    plane = np.array([[0.0, 0.0], [1.0, 1.0]])
    assert max(farthest(line, plane), farthest(plane, line)) < 0.1


@pytest.mark.parametrize("proof", ["true", "false"])
def test_a_footing_on_weightless_ground_has_prandtls_surface(work, proof):
    answer, line = traced(work, FOOTING, "materials.sand.unit_weight=0", f"analysis.proof={proof}",
                          "materials.sand.cohesion=10", "materials.sand.friction=20",
                          "analysis.accuracy=0.02")
    first, turn = np.radians(45 + 20 / 2), np.linspace(0, np.pi / 2, 91)
    radii = 0.25 / np.cos(first) * np.exp(turn * np.tan(np.radians(20)))
    fan = np.column_stack([0.25 - radii * np.cos(first + turn), -radii * np.sin(first + turn)])
    prandtl = np.vstack([fan, [2 * fan[-1, 0] - 0.25, 0]])
    assert max(farthest(line, prandtl), farthest(prandtl, line)) < 0.06
    assert answer["slip_depth"] == pytest.approx(-prandtl[:, 1].min(), rel=0.03)


def test_a_rough_footing_on_sand_slides_on_the_outer_band(work):
    """The sand at its edge is a thousand times as fast. The line must still pass under the wedge
    that the footing drives, and stay within the surface of weightless ground, whose depth is 0.79 m
    and whose end is at x = 2.4 m."""
    answer, line = traced(work, FOOTING, "analysis.accuracy=0.1")
    assert line[0, 0] == pytest.approx(0, abs=1e-12) and -0.25 * np.sqrt(3) < line[0, 1] < -0.125
    assert line[-1, 1] == pytest.approx(0, abs=1e-12) and 1 < line[-1, 0] < 2.4
    assert 0.25 < answer["slip_depth"] < 0.79


def test_a_tiny_slide_at_the_edge_of_a_load_can_be_found_from_the_summary(work):
    case = work.write("edge.yaml", """
geometry: {surface: [[40, 10], [60, 10]], bedrock: 5}
materials:
  sand: {unit_weight: 20, young: 50 MPa, poisson: 0.3, cohesion: 0.5, friction: 32}
surcharges: [{from: 40, to: 55, pressure: 20}]
analysis: {type: strength-reduction, accuracy: 0.05}
""")
    _, line = traced(work, case)
    assert np.linalg.norm(line - [55, 10], axis=1).max() < 0.5
    row = re.search(r"slip surface +\((.*), (.*)\) to \((.*), (.*)\),",
                    work.call("info", "result.h5").stdout)
    printed = np.array(row.groups(), dtype=float).reshape(2, 2)
    assert abs(printed - line[[0, -1]]).max() < 0.1 * np.linalg.norm(line[0] - line[-1])


GABION_WALL = """
geometry:
  bedrock: true
  regions:
  - name: backfill
    polygon: [[13.816, 100.095], [16.85, 101.813], [30, 101.813], [30, 93.682], [15.785, 93.682],
              [15.95, 94.6683], [14.9637, 94.8333], [15.2937, 96.806], [14.3075, 96.971],
              [14.6375, 98.9437], [13.6512, 99.1087]]
  - name: base
    polygon: [[0, 95.33], [12.005, 95.33], [11.84, 94.342], [15.785, 93.682], [30, 93.682],
              [30, 89], [0, 89]]
  - name: wall
    polygon: [[11.84, 94.342], [12.005, 95.33], [12.83, 100.26], [13.816, 100.095],
              [13.6512, 99.1087], [14.6375, 98.9437], [14.3075, 96.971], [15.2937, 96.806],
              [14.9637, 94.8333], [15.95, 94.6683], [15.785, 93.682]]
  - name: cover
    polygon: [[13.816, 100.095], [16.85, 101.813], [30, 101.813], [30, 102.013], [16.8, 102.013],
              [13.83, 100.3]]
materials:
  backfill: {unit_weight: 21, young: 50 MPa, poisson: 0.3, friction: 32, cohesion: 0}
  base: {unit_weight: 20, young: 50 MPa, poisson: 0.3, friction: 30, cohesion: 0}
  wall: {unit_weight: 20, young: 50 MPa, poisson: 0.3, friction: 45, cohesion: 100}
  cover: {unit_weight: 21, young: 50 MPa, poisson: 0.3, friction: 32, cohesion: 30}
water_table: [[0, 95.33], [15.68, 95.33], [30, 101]]
surcharges: [{from: 16.85, to: 25.85, pressure: 12}]
analysis: {type: strength-reduction, accuracy: 0.05}
"""


def test_the_line_behind_a_wall_does_not_stray_into_the_backfill(work):
    """The backfill shears more within than on the band that bounds it. On fine meshes that band
    runs from the wall's heel to x = 21.7."""
    _, line = traced(work, work.write("wall.yaml", GABION_WALL))
    behind = line[np.argmax(line[:, 0] > 15.8):]
    assert farthest(behind, np.array([[15.8, 93.7], [18, 95.8], [21.7, 102.0]])) < 0.75
    assert line[-1] == pytest.approx([21.7, 102.013], abs=0.75)


def side_of(first, second, points):
    along, offset = second - first, points - first
    return along[..., 0] * offset[..., 1] - along[..., 1] * offset[..., 0]


def crosses_itself(line):
    a, b, c, d = line[:-1, None], line[1:, None], line[:-1], line[1:]
    return ((side_of(a, b, c) * side_of(a, b, d) < 0)
            & (side_of(c, d, a) * side_of(c, d, b) < 0)).any()


def check_against_upper_bound(file):
    """The line is simple, runs within the triangles from outline to outline, and for nine tenths of
    its length in or beside those that strain."""
    line, upper = file["slip_surface/points"][:], file["bounds/upper"]
    points, triangles, velocity = (upper[name][:]
                                   for name in ("coordinates", "triangles", "velocity"))
    assert not crosses_itself(line)
    sides = np.stack([triangles, np.roll(triangles, -1, axis=1)], axis=2)
    known = set(map(tuple, sides.reshape(-1, 2)))
    outline = [points[[a, b]] for a, b in known if (b, a) not in known]
    for end in line[[0, -1]]:
        assert min(farthest(end[None], side) for side in outline) < 1e-9
    start, end = points[sides[..., 0]], points[sides[..., 1]]
    middles = (line[1:] + line[:-1]) / 2
    inside = side_of(start, end, middles[:, None, None]) / np.linalg.norm(end - start, axis=2)
    holds = (inside > -1e-9).all(2)
    assert holds.any(1).all()
    # A rigid motion has (v - v0)·(x - x0) = 0 at each coefficient's point.
    shares = np.array([(4 - rest, rest - k, k) for rest in range(5) for k in range(rest + 1)]) / 4
    offsets = (shares @ start - start[:, :1])[:, 1:]
    stretch = ((velocity - velocity[:, :1])[:, 1:] * offsets).sum(2) / (offsets**2).sum(2)
    lengths = np.linalg.norm(np.diff(line, axis=0), axis=1)
    speeds = np.linalg.norm(velocity, axis=2).mean(1)
    typical = np.median([speeds[held].max() for held in holds])
    strains = abs(stretch).max(1) > typical / lengths.sum()
    jumps = np.array([np.ptp(speeds[held]) > typical / 4 for held in holds])
    assert lengths[(holds & strains).any(1) | jumps].sum() > 0.9 * lengths.sum()


@pytest.mark.parametrize("seed", [0, 6, 21, 25])
def test_the_line_of_a_random_slope_is_sound(work, seed):
    case = subprocess.run([sys.executable, ROOT / "scripts" / "random_proofs.py", TALIK, "--show",
                           str(seed)], check=True, capture_output=True).stdout
    work.run(work.write("random.yaml", case), "analysis.accuracy=0.05")
    with h5py.File(work / "result.h5") as file:
        check_against_upper_bound(file)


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
