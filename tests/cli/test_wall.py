"""The frozen wall against closed forms and Sopko's case histories, and the fit of creep tests."""

import json
import math

import numpy as np
import pytest
from conftest import ROOT
from design_checks import rises, run, runs_again_with_a_section, sweep

EXAMPLES = ROOT / "examples" / "frozen-wall"
SHAFT = EXAMPLES / "shaft.yaml"  # radii of 5 and 7 m, 400 kPa outside, a strength of 4000 kPa
PASSAGE = EXAMPLES / "cross-passage.yaml"
RING = "analysis: {type: frozen-wall, inner_radius: 5, thickness: 2, pressure: 400}"
POWER = ("{coefficient: 0.002, stress_exponent: 2.5, time_exponent: 0.4, stress_unit: MPa, "
         "time_unit: h}")
WARM_FACES = "temperature={through_wall: [[0, -5], [0.3, -20], [1, -5]]}"

# A quarter of a wall from r = 5 to 7 in ground out to 10; at level 1, of a square opening.
SECTION = """
For k In {0:2}
  r = 5 + 2 * k + (k == 2); n = 10 * (k + 1);
  Point(n) = {r, 0, 0}; Point(n + 2) = {0, r, 0};
  s = r / Sqrt(2 - level); Point(n + 1) = {s, s, 0};
EndFor
Point(1) = {0, 0, 0};
For n In {10:30:10}
  For j In {n:n + 1}
    If (level)
      Line(j) = {j, j + 1};
    Else
      Circle(j) = {j, 1, j + 1};
    EndIf
  EndFor
EndFor
For n In {10:20:10}
  For j In {n:n + 2}
    Line(100 + j) = {j, j + 10};
  EndFor
  For j In {n:n + 1}
    Curve Loop(j) = {100 + j, j + 10, -(101 + j), -j}; Plane Surface(j) = {j};
  EndFor
EndFor
Transfinite Curve{:} = 7; Transfinite Surface{:}; Recombine Surface{:};
Physical Surface("frozen") = {10, 11}; Physical Surface("ground") = {20, 21};
Physical Curve("outside") = {30, 31};
Physical Curve("springline") = {110, 120}; Physical Curve("crown") = {112, 122};
Mesh.ElementOrder = 2; Mesh.SecondOrderIncomplete = 1; Mesh 2;
"""


@pytest.fixture
def ring(work):
    return work.write("ring.yaml", RING)


def shoot(slope, start, radii):
    """Integrates dy/dr by the midpoint rule."""
    y = np.array(start, float)
    for r, step in zip(radii, np.diff(radii)):
        y = y + step * slope(r + step / 2, y + step / 2 * slope(r, y))
    return y


def inner_hoop_stress(young_at, outer, pressure, poisson=0.3):
    """Of a ring from r = 5 in plane strain, from the equations for displacement and σr."""
    def slope(r, y):
        stiffness, coupling = young_at(r) / (1 - poisson**2), poisson / (1 - poisson)
        hoop = stiffness * y[0] / r + coupling * y[1]
        return np.array([(y[1] - coupling * hoop) / stiffness, (hoop - y[1]) / r])
    radial = shoot(slope, [1, 0], np.linspace(5, outer, 5001))[1]
    return young_at(5) / (1 - poisson**2) / 5 * pressure / radial


def test_hoop_stress_is_lames(work):
    outer = 5 + np.array([0.25, 2, 20, 500])
    found = sweep(work, SHAFT, {"thickness": "0.25,2,20,500"}, "hoop_stress", collapse="false")
    assert found == pytest.approx(800 * outer**2 / (outer**2 - 25), rel=0.005)
    answer = run(work, SHAFT, inner_pressure=100, poisson=0.499)
    assert answer["hoop_stress"] == pytest.approx((800 * 49 - 100 * 74) / 24, rel=1e-4)
    assert answer["safety_factor"] == pytest.approx(4000 / answer["hoop_stress"])


@pytest.mark.parametrize("friction, inside, exact", [
    (0, 0, 4000 * math.log(1.4)), (30, 0, 2000 * (1.4**2 - 1)),
    (0, 300, 300 + 4000 * math.log(1.4)), (30, 300, 2300 * 1.4**2 - 2000)])
def test_collapse_pressure_is_the_closed_form(work, friction, inside, exact):
    answer = run(work, SHAFT, friction=friction, inner_pressure=inside)
    assert answer["collapse_pressure"] == pytest.approx(exact, rel=1e-4)
    assert answer["collapse_pressure_exact"] == pytest.approx(exact)


def test_unequal_pressure_is_michells(work):
    """The stress function is (A r² + B r⁴ + C / r² + D) cos 2θ, beside Lamé's for the mean."""
    rows = [row for r in (5, 7) for row in ([-2, 0, -6 / r**4, -4 / r**2],
                                            [2, 6 * r**2, -6 / r**4, -2 / r**2])]
    wave = np.linalg.solve(rows, [0, 0, -100, 0]) @ [2, 12 * 25, 6 / 5**4, 0]
    mean = 600 * 49 / 24
    answer = run(work, SHAFT, least_pressure=200, accuracy="none")
    assert answer["hoop_stress"] == pytest.approx(mean + wave, rel=0.005)
    assert answer["hoop_tension"] == pytest.approx(wave - mean, rel=0.005)
    assert (answer["critical_x"], answer["critical_y"]) == (0, 5)
    assert answer["safety_factor"] < answer["limit_load_factor"] < 10 * math.log(1.4)
    assert "tension" in answer["warnings"][0]


def test_strength_and_stiffness_follow_the_temperature_through_the_wall(work, ring):
    def cold(r):
        return np.interp(r, [5, 5.6, 7], [5, 20, 5])

    answer = work.run(ring, WARM_FACES,
                      'materials.silt={young: "-20000*T", unconfined_strength: "-300*T"}')
    assert answer["safety_factor"] == pytest.approx(
        1500 / inner_hoop_stress(lambda r: 20000 * cold(r), 7, 400), rel=0.005)
    collapse = shoot(lambda r, y: 300 * cold(r) / r, 0, np.linspace(5, 7, 1001))
    assert answer["collapse_pressure"] == pytest.approx(collapse, rel=0.001)
    assert answer["design_strength"] == pytest.approx(300 * 12.5)


def section(work, level):
    mesh = work.gmsh("section.msh", script=work.write("section.geo", SECTION), level=level)
    ground = "{young: 20 MPa, poisson: 0.3, unit_weight: 0, cohesion: 100, friction: 0}"
    return [PASSAGE, f"mesh={mesh}", f"materials={{frozen: {{}}, ground: {ground}}}",
            "analysis.wall=frozen", "analysis.friction=0", "analysis.accuracy=none"]


def test_meshed_wall_in_softer_ground(work):
    answer = work.run(*section(work, 0))
    exact = inner_hoop_stress(lambda r: 1e5 if r < 7 else 2e4, 10, 300)
    assert answer["hoop_stress"] == pytest.approx(exact, rel=0.005)
    assert answer["collapse_pressure"] == pytest.approx(
        5200 * math.log(7 / 5) + 200 * math.log(10 / 7), rel=0.005)
    assert answer["warnings"] == []


def test_meshed_wall_takes_its_temperature_from_the_mesh(work):
    settings = section(work, 0)
    text = (work / "section.msh").read_text()
    count = int(text.split("$Nodes")[1].split()[1])
    rows = "".join(f"{tag + 1} -15\n" for tag in range(count))
    work.write("section.msh",
               f'{text}$NodeData\n1\n"T"\n1\n0\n3\n0\n1\n{count}\n{rows}$EndNodeData\n')
    answer = run(work, *settings, "temperature={nodal: T}", strength="[[-20, 6000], [-10, 3000]]")
    assert answer["strength"] == pytest.approx(4500)


def test_cross_passage_is_refined_until_its_collapse_is_known(work):
    answer = work.run(PASSAGE)
    assert answer["estimated_error"] < 0.01
    assert answer["limit_load_factor"] > answer["safety_factor"] > 1


def test_refuses_a_section_in_tension(work):
    work.refuses(["run", PASSAGE, "--set", "surcharges=[{curve: outside, pressure: -100}]"],
                 "cross-passage.yaml", "positive pressure")


def test_warns_of_a_sharp_corner(work):
    assert "sharp corner" in " ".join(run(work, *section(work, 1), collapse="false")["warnings"])


def test_a_wall_that_collapses_fails_whatever_its_hoop_stress(work):
    answer = run(work, SHAFT, "materials.silt={tension: 0}", least_pressure=0, pressure=100,
                 accuracy="none")
    assert answer["limit_load_factor"] < 1 < answer["safety_factor"]
    assert answer["outcome"] == "fails"


def test_case_histories(work):
    assert round(work.run(EXAMPLES / "northgate.yaml")["safety_factor"]) == 35
    verglas = work.run(EXAMPLES / "verglas.yaml")
    assert verglas["no_creep_factor"] == pytest.approx(1000 / 621, rel=0.001)


def test_find_gives_the_thickness_for_a_factor(work):
    done = work.call("find", SHAFT, "--vary", "analysis.thickness=0.5:6", "--until",
                     "safety_factor=2", "--json")
    assert json.loads(done.stdout)["value"] == pytest.approx(5 / math.sqrt(0.6) - 5, rel=0.002)


def test_conventional_thicknesses_with_a_factor_on_strength(work):
    answer = run(work, SHAFT, strength_factor=2, friction=30)
    assert answer["thickness_domke"] == pytest.approx(5 * (0.29 * 0.2 + 2.3 * 0.04))
    assert answer["thickness_klein"] == pytest.approx(5 * 0.2)
    assert answer["thickness_harris"] == pytest.approx(5 * (0.56 * 0.2 + 1.33 * 0.04))


@pytest.mark.parametrize("friction", [0, 30])
def test_a_ring_of_the_collapse_thickness_just_collapses(work, friction):
    keys = {"friction": friction, "inner_pressure": 50}
    least = run(work, SHAFT, **keys)["thickness_collapse"]
    assert run(work, SHAFT, thickness=least, **keys)["limit_load_factor"] == pytest.approx(1, 1e-4)


def test_says_when_a_formula_gives_a_wall_that_would_collapse(work):
    assert "unsafe" in work.call("run", SHAFT).stdout
    assert "unsafe" not in work.call("run", SHAFT, "--set", "analysis.pressure=3000").stdout


def test_creep_strength_with_a_factor_on_time(work, ring):
    answer = run(work, ring, creep=POWER, duration="100 days", time_factor=3)
    assert answer["strength"] == pytest.approx(1000 * (30 / 2400**0.4)**0.4)
    assert answer["design_strength"] == pytest.approx(1000 * (30 / 7200**0.4)**0.4)
    line = "{intercept: 0.2, slope: 0.05, stress_unit: MPa, time_unit: h}"
    assert run(work, ring, creep=line, duration=100)["strength"] == pytest.approx(
        1000 / (0.2 + 0.05 * math.log(2400)))
    lasting = sweep(work, ring, {"duration": "1,100,1e6"}, "strength", creep=POWER,
                    no_creep_limit=900, collapse="false")
    assert rises(-lasting) and lasting[2] == pytest.approx(900)


def fit(work, text, *flags):
    return json.loads(work.call("fit", work.write("tests.csv", text), "--json", *flags).stdout)


def test_fit_recovers_the_laws_of_the_example(work):
    found = fit(work, (EXAMPLES / "creep-tests.csv").read_text())
    for temperature, coefficient in ((-5, 0.008), (-15, 0.002)):
        assert found[f"{temperature}.stress_exponent"] == pytest.approx(2.5, rel=1e-3)
        assert found[f"{temperature}.time_exponent"] == pytest.approx(0.4, rel=1e-3)
        assert found[f"{temperature}.coefficient"] == pytest.approx(
            coefficient * 24**0.4 / 1000**2.5, rel=0.005)
    case = EXAMPLES / "creeping-shaft.yaml"
    stated = run(work, case, collapse="false")["strength"]
    fitted = run(work, case, collapse="false", creep="tests.yaml")["strength"]
    assert fitted == pytest.approx(stated, rel=1e-3)
    (work / "tests.yaml").unlink()
    assert work.run((work / "result.h5").rename(work / "first.h5"))["strength"] == fitted


def test_fit_sees_through_noise_tertiary_creep_and_a_test_that_did_not_creep(work):
    noise = np.random.default_rng(1)
    rows = ["stress (MPa),time (h),strain", "0.3,1,0.001", "0.3,1000,0.001"]
    for stress in (1.5, 2, 3):
        for hours in np.geomspace(0.1, 2000, 40):
            strain = 0.002 * stress**2.5 * hours**0.4 * noise.lognormal(0, 0.02)
            rows.append(f"{stress},{hours},{min(0.9, strain * max(1, strain / 0.07)**3)}")
    found = fit(work, "\n".join(rows))
    assert found["stress_exponent"] == pytest.approx(2.5, rel=0.01)
    assert found["time_exponent"] == pytest.approx(0.4, rel=0.01)
    assert found["no_creep_limit"] == 300


@pytest.mark.parametrize("scale, of_time", [("logarithmic", math.log), ("linear", float)])
def test_fit_recovers_a_line_of_reciprocal_stress(work, ring, scale, of_time):
    rows = [f"{1 / (3e-4 + 2e-5 * of_time(days))},{days}" for days in (1, 4, 15, 40)]
    found = fit(work, "\n".join(["stress (kPa),time to failure (days)", *rows]))
    assert (found["intercept"], found["slope"]) == pytest.approx((3e-4, 2e-5))
    assert found["time_scale"] == scale
    assert run(work, ring, creep="tests.yaml", duration=30)["strength"] == pytest.approx(
        1 / (3e-4 + 2e-5 * of_time(30)))
    for days, words in ((0.5, "above every stress"), (500, "ten times as long")):
        assert words in run(work, ring, creep="tests.yaml", duration=days)["warnings"][0]


@pytest.mark.parametrize("text, words", [
    ("stress,time,strain\n900,1,0.5\n900,2,1.5", ["tests.csv:3", "strain (%)"]),
    ("stress,time,strain\n900,1,0.01\n900,2,0.02\n900,4,0.03", ["two stresses"]),
    ("stress,time_to_failure\n900,1\n1200,10", ["less harm"])])
def test_fit_refuses_tests_that_give_no_law(work, text, words):
    work.refuses(["fit", work.write("tests.csv", text)], *words)


def test_imperial_in_and_out(work):
    keys = ["inner_radius=10 ft", "thickness=10 ft", "pressure=3000 psf", "units=imperial"]
    flags = [part for key in keys for part in ("--set", f"analysis.{key}")]
    assert "8000 psf" in work.call("run", SHAFT, *flags).stdout


@pytest.mark.parametrize("case", sorted(EXAMPLES.glob("*.yaml")), ids=lambda path: path.stem)
def test_examples_run_again_from_their_result(work, case):
    answer = runs_again_with_a_section(work, case, "safety_factor", 2, "analysis.collapse=false")
    assert answer["warnings"] == []


@pytest.mark.parametrize("setting, words", [
    ("analysis.friction=35", "Klein"), ("analysis.thickness=0.1", "buckle"),
    ("analysis.strength=4", "'4 MPa'"), ("analysis.no_creep_limit=1000", "will creep"),
    ("analysis.duration=90", "no effect"), ("temperature=2", "not frozen"),
    (WARM_FACES, "the strength does not")])
def test_warns_beyond_the_method(work, setting, words):
    assert words in " ".join(work.run(SHAFT, setting)["warnings"])


@pytest.mark.parametrize("settings, words", [
    ([], "no strength"),
    (["analysis.strength=4000", "analysis.least_pressure=500"], "Swap"),
    (["analysis.strength=4000", "analysis.inner_pressure=400"], "in compression"),
    (["analysis.strength=[[-20, 6000], [-10, 3000]]"], "temperature: -10"),
    (["analysis.strength=[[-20, 6000], [-10, 3000]]", WARM_FACES], "outside the range"),
    ([f"analysis.creep={POWER}"], "duration"),
    (["analysis.creep=[]", "analysis.duration=9"], "creep"),
    (["analysis.creep=tests.csv", "analysis.duration=9"], "talik fit tests.csv"),
    (["analysis.strength=4000", "temperature={through_wall: [[0, -5], [2, -5]]}"], "shares")])
def test_refuses_what_the_method_cannot_do(work, ring, settings, words):
    work.refuses(["run", ring, *(part for s in settings for part in ("--set", s))], words)
