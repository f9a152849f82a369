"""Laws of position, tension cracks, given pore pressures, and the slide that matters."""

import math

import numpy as np
import pytest
from conftest import ROOT

CASES = ROOT / "examples" / "verification"
ELASTIC = "young: 50 MPa, poisson: 0.3"
ROUGH, FIXED = "analysis.accuracy=0.03", "analysis.accuracy=none"
SLOPE = f"""
geometry: {{surface: [[0, 10], [15, 10], [35, 0], [50, 0]], base: -5, size: 2.5}}
materials:
  soil: {{unit_weight: 20, {ELASTIC}, cohesion: 10, friction: 25}}
analysis: {{type: strength-reduction}}
"""


def factor(work, *settings):
    return work.run(work.write("case.yaml", SLOPE), *settings)["safety_factor"]


def test_a_wall_feels_the_integral_of_a_curved_law(work):
    """A smooth wall that pushes weightless clay meets ∫ 2c dz."""
    case = work.write("case.yaml", f"""
geometry: {{surface: [[0, 2], [6, 2]], base: 0}}
materials: {{clay: {{unit_weight: 0, {ELASTIC}, friction: 0, cohesion: 5 + 3*depth^2}}}}
supports: {{base: fixed-y, right: fixed-x, left: {{x: 0.01}}}}
analysis: {{multiply: [displacement], accuracy: 0.02}}
""")
    answer = work.run(case)
    assert answer["proven_lower"] <= 2 * (10 + 8) <= answer["proven_upper"] * (1 + 1e-6)
    assert answer["proven_upper"] < 1.05 * answer["proven_lower"]


def test_clay_that_is_stronger_with_depth(work):
    answer = work.run(CASES / "duncan-wright-14-20.yaml", ROUGH)
    assert answer["proven_lower"] < 1.32 and answer["proven_upper"] > 1.285  # as published


def test_a_variable_of_the_material_hides_the_position(work):
    assert factor(work, "materials.soil.variables={depth: 2, x: 5}",
                  "materials.soil.cohesion=x*depth") == factor(work)


def test_a_permeability_may_follow_the_position(work):
    answer = work.run(CASES / "rectangular-dam.yaml", "materials.soil.permeability=1 + x",
                      "seepage.heads=[{curve: left, head: 30}, {curve: right, head: 20}]",
                      "seepage.sealed=[{from: 0, to: 10}]")
    assert answer["discharge"] == pytest.approx(12 * 10 / math.log(11), rel=0.005)


def test_a_varying_surcharge_is_the_limit_of_steps(work):
    steps = [f"{{from: {5 + i / 2}, to: {5.5 + i / 2}, pressure: {2 + 4 * i}}}" for i in range(20)]
    stepped = factor(work, f"surcharges=[{', '.join(steps)}]")
    for strip in ("from: 5, to: 15, pressure: 8*(x - 5)", "from: 15, to: 5, pressure: [80, 0]"):
        assert factor(work, f"surcharges=[{{{strip}}}]") == pytest.approx(stepped, rel=0.015)


def test_a_varying_surcharge_is_proved(work):
    """Weightless clay gives way at its free edge when the pressure there reaches 2c."""
    case = work.write("case.yaml", f"""
geometry: {{surface: [[0, 1], [20, 1]], base: 0}}
materials: {{clay: {{unit_weight: 0, {ELASTIC}, friction: 0, cohesion: 10}}}}
supports: {{base: fixed-y, left: fixed-x}}
surcharges: [{{from: 0, to: 20, pressure: [0, 10]}}]
analysis: {{accuracy: 0.02}}
""")
    answer = work.run(case)
    assert 1.9 < answer["proven_lower"] <= 2 * (1 + 1e-6)
    assert 2 <= answer["proven_upper"] < 2.1


def test_water_in_a_crack_lowers_the_factor(work):
    full = work.run(CASES / "tandjiria.yaml", "analysis.accuracy=0.015")
    assert full["proven_lower"] < 0.981 and full["proven_upper"] > 0.97  # as published
    wet, half, dry, none = (
        work.run(CASES / "tandjiria.yaml", FIXED, f"tension_crack.{key}")["safety_factor"]
        for key in ("water=full", "water=50 %", "water=0", "depth=0"))
    assert wet < half < dry < none


def test_points_and_a_materials_own_table_give_the_same_still_water(work):
    level = factor(work, "water_table=0")
    work.write("u.csv", "x (m),y (m),u (kPa)\n0,-5,49.05\n50,-5,49.05\n20,0,0\n30,-2,19.62\n")
    assert level < factor(work)
    for setting in ("materials.soil.water_table=0", "pore_pressures=u.csv",
                    "pore_pressures=[[0, -5, 49.05], [50, -5, 49.05], [20, 0, 0]]"):
        assert factor(work, setting) == pytest.approx(level, rel=0.004)


def test_a_skin_is_named_and_a_deeper_slide_is_found_on_request(work):
    case = CASES / "cored-dam.yaml"
    quick = ("analysis.accuracy=0.02", "analysis.proof=false")
    skin = work.run(case, *quick)
    assert any("trivial" in warning for warning in skin["warnings"])
    deep = work.run(case, *quick, "analysis.min_depth=3", "analysis.zone={from: 120, to: 265}")
    assert deep["unrestricted_factor"] == skin["safety_factor"] < 1.6
    assert 1.84 <= deep["safety_factor"] <= 1.93 < deep["strengthened_factor"] + 0.02
    assert deep["slip_depth"] > 3 and deep["proven_lower"] is None


def bishop_on_sand(depth):
    """The least factor of the circles that reach a depth in SLOPE, with c = 0 and φ = 35°."""
    x = np.linspace(0, 50, 201)
    top = np.interp(x, [15, 35], [10, 0])
    across, up = (a.reshape(-1, 1) for a in np.meshgrid(np.arange(24, 40, 0.5), np.arange(12, 50)))
    radius = np.hypot(x - across, top - depth - up).min(1, keepdims=True)
    sine = np.clip((across - x) / radius, -0.999, 0.999)
    cosine, tangent, factors = np.sqrt(1 - sine ** 2), math.tan(math.radians(35)), 1.5
    height = np.maximum(0, top - up + radius * cosine)
    for _ in range(10):
        held = height * tangent / np.maximum(0.2, cosine + sine * tangent / factors)
        factors = held.sum(1, keepdims=True) / (height * sine).sum(1, keepdims=True)
    return factors[factors > 0].min()


def test_a_least_depth_in_sand_agrees_with_circles(work):
    said = work.call("run", work.write("case.yaml", SLOPE), "--set=materials.soil.cohesion=0",
                     "--set=materials.soil.friction=35", "--set=analysis.min_depth=3",
                     "--set=analysis.accuracy=0.01", "--set=analysis.proof=false").stdout
    headline = said.splitlines()[0]
    assert "at least 3 m deep; the weakest of all has 1.4" in headline
    assert float(headline.split()[3].rstrip(".")) == pytest.approx(bishop_on_sand(3), rel=0.03)


def test_a_restriction_that_the_slide_meets_changes_nothing(work):
    answer = work.run(work.write("case.yaml", SLOPE), "analysis.min_depth=1")
    assert answer["safety_factor"] == answer["unrestricted_factor"] == factor(work)


@pytest.mark.parametrize("settings, words", [
    (["materials.soil.cohesion=5 - depth"], "m deep"),
    (["tension_crack={depth: 2, water: 2}"], "tension_crack.water"),
    (["tension_crack={depth: 2, from: 60, to: 70}"], "no ground lies"),
    (["analysis.min_depth=40"], "no slide was found"),
    (["analysis.min_depth=2", "analysis.type=gravity-stepping"], "analysis.min_depth"),
    (["surcharges=[{curve: surface, pressure: 2*x}]"], "only along a strip"),
    (["pore_pressures=[[0, 0, 1], [1, 1, 2], [2, 2, 3]]"], "one line")])
def test_faults_are_named(work, settings, words):
    flags = [part for setting in settings for part in ("--set", setting)]
    work.refuses(["run", work.write("case.yaml", SLOPE), *flags], words)


HOLED = "geometry={regions: [" + ", ".join(f"{{name: soil, polygon: {polygon}}}" for polygon in (
    [[0, 0], [30, 0], [30, 3], [0, 3]], [[0, 3], [12, 3], [12, 6], [0, 6]],
    [[16, 3], [30, 3], [24, 6], [16, 6]], [[0, 6], [24, 6], [16, 10], [0, 10]])) + "]}"
PERMEABLE = "materials.soil.permeability=1e-6"


@pytest.mark.parametrize("settings, words", [
    (["water_table=108"], "far above the model"),
    (["water_table=20"], None),
    (["materials.soil.water_table=-20"], "wholly below the model"),
    (["water_table=8", "materials.soil.water_table=0"], "far too high"),
    (["water_table=8", "materials.soil.water_table=8"], None),
    (["materials.soil.water_table=8"], "lifts off"),
    (["water_table=8", "pore_pressures=[[0, 0, 0], [50, 0, 0], [20, -5, 49]]"], "far too high"),
    (["pore_pressures=[[0, -99, 0], [50, -99, 0], [20, -104, 49]]"], "no point lies in the model"),
    ([PERMEABLE, "materials.soil.ru=0.2", "seepage.heads=[{from: 0, to: 50, head: 8}]"],
     "under free water"),
    ([HOLED, "water_table=8"], "taken as flooded"),
    ([HOLED, "water_table=2"], None),
    ([HOLED, PERMEABLE, "seepage.heads=[{curve: left, head: 9}]"], "closed hole")])
def test_doubtful_water_is_named(work, settings, words):
    flags = [part for setting in settings for part in ("--set", setting)]
    said = work.call("check", work.write("case.yaml", SLOPE), *flags).stderr
    assert words in said if words else "warning" not in said


def test_a_table_of_pressures_is_not_misread(work):
    rows = "name,x,y,u\nP1,0,-5,49\nP2,50,-5,49\nP3,20,0,0\n"
    check = ["check", work.write("case.yaml", SLOPE), "--set"]
    work.write("summed.csv", rows + "Mean,23,-3,90\n")
    work.refuses([*check, "pore_pressures=summed.csv"], "'Mean' on line 5")
    work.write("feet.csv", rows.replace("x,y", "x (ft),y (ft)"))
    work.refuses([*check, "pore_pressures=feet.csv"], "unit: psf")
