"""Slides along stronger ground, against the infinite slope and against the proofs."""

import math
import re

import h5py
import numpy as np
import pytest
from conftest import ROOT

WEAK = "unit_weight: 18, young: 30 MPa, poisson: 0.3, friction: 26, ru: 0.5"


def infinite_slope(angle, depth):
    beta, weight = math.radians(angle), 18 * depth
    strength = 2 + weight * (math.cos(beta) ** 2 - 0.5) * math.tan(math.radians(26))
    return strength / (weight * math.sin(beta) * math.cos(beta))


@pytest.mark.parametrize("length, angle, depth, is_thawed", [(1000, 7, 0.5, True),
                                                             (900, -20, 1, False)])
def test_a_long_slide_needs_few_elements_for_its_own_mechanism(work, length, angle, depth,
                                                               is_thawed):
    rise = length * math.tan(math.radians(abs(angle)))
    left, right = (10 + rise, 10) if angle > 0 else (10, 10 + rise)
    surface = f"surface: [[0, {left}], [20, {left}], [{20 + length}, {right}], " \
              f"[{40 + length}, {right}]], base: 0"
    if is_thawed:
        text = (f"geometry: {{{surface}}}\n"
                f"temperature: {{profile: [[0, 8], [{depth}, 0], [5, -4]]}}\n"
                f"materials: {{silt: {{{WEAK}, cohesion: 100, thawed: {{cohesion: 2}}}}}}")
    else:
        text = (f"geometry: {{{surface}, layers: [{{name: a, thickness: {depth}}}, {{name: b}}]}}\n"
                f"materials: {{a: {{{WEAK}, cohesion: 2}}, b: {{{WEAK}, cohesion: 9000}}}}")
    answer = work.run(work.write("case.yaml", text), "analysis.type=strength-reduction")
    exact = infinite_slope(abs(angle), depth)  # the ends add a little
    assert exact <= answer["proven_upper"] < 1.01 * exact
    assert answer["lower_bound"] == pytest.approx(exact, rel=0.01)
    assert answer["elements"] < 3000
    assert answer["warnings"] == []  # the slide is not trivial, and its state is found
    with h5py.File(work / "result.h5") as file:
        x, y = file["mesh/coordinates"][:, :2].T
        shear = file["nodal/mechanism_shear"][:]
    below = np.interp(x, [20, 20 + length], [left, right]) - y > 0.999 * depth
    assert shear[below].max() < 0.01 * shear.max()  # the band is not smeared into the firm ground


def test_dated_factors_follow_the_front_evenly_and_agree_with_the_proof(work):
    case = ROOT / "examples" / "permafrost-slope.yaml"
    settings = ("temperature.duration=5 years", "analysis.dates=deepest-thaw")
    work.run(case, *settings, "analysis.proof=false")
    with h5py.File(work / "result.h5") as file:
        factors = file["dates/factor"][:]
    falls = -np.diff(factors)
    assert falls == pytest.approx(falls.mean(), rel=0.3)
    required = f"analysis.required_factor={0.999 * factors[2]}"
    summary = work.call("run", case, "-o", "result.h5",
                        *(f"--set={setting}" for setting in (*settings, required))).stdout
    assert re.search(r"first below .* on 2028-.*as early as 2027-", summary)
    assert factors[-1] == pytest.approx(float(re.search(r"between (\S+)", summary)[1]), rel=0.01)


HILL = f"""
geometry: {{surface: [[0, 64], [12, 64], [112, 10], [124, 10]], base: 0}}
materials:
  silt: {{{WEAK}, cohesion: 250, thawed: {{cohesion: 2}},
         thermal: {{conductivity: 2, dry_density: 1400, water_content: 30 %}}}}
analysis: {{type: strength-reduction, dates: [1], proof: false}}
"""


def test_a_short_run_keeps_the_front_that_it_starts_with(work):
    case = work.write("case.yaml", HILL + "temperature: {surface: 8, duration: 1,"
                      " initial: {profile: [[0, 8], [1, 0], [5, -4]]}}")
    exact = infinite_slope(math.degrees(math.atan(0.54)), 1)
    assert work.run(case)["safety_factor"] == pytest.approx(exact, rel=0.025)
    (work / "result.h5").rename(work / "summer.h5")
    later = work.run(case, "temperature.initial={result: summer.h5}")
    assert later["safety_factor"] == pytest.approx(exact, rel=0.025)


def test_the_bounds_of_a_date_hold_under_a_crust(work):
    case = work.write("case.yaml", HILL + "temperature: {surface: -8, duration: 1, initial:"
                      " {profile: [[0, -8], [0.8, 0], [1.1, 1], [1.5, 0], [5, -4]]}}")
    answer = work.run(case, "analysis.accuracy=0.08", "materials.silt.friction=35",
                      "materials.silt.ru=0.3", "materials.silt.thawed.cohesion=3",
                      "analysis.proof=true")
    lower, upper = 1.687, 1.703  # as proved with an accuracy of 0.01, which takes ten seconds
    assert answer["proven_lower"] < upper and lower < answer["proven_upper"]
    assert answer["safety_factor"] == pytest.approx(lower, rel=answer["estimated_error"])


def test_the_limit_load_of_a_wet_cover_without_friction_is_proved(work):
    answer = work.run(work.write("case.yaml", """
geometry:
  surface: [[0, 10], [20, 10], [400, 139.91], [420, 139.91]]
  base: 0
  layers: [{name: a, bottom: [[0, 8.22], [20, 8.33], [400, 138.64], [420, 138.06]]}, {name: b}]
materials:
  a: {unit_weight: 18, young: 30 MPa, poisson: 0.3, cohesion: 2, friction: 0}
  b: {unit_weight: 18, young: 30 MPa, poisson: 0.3, cohesion: 390, friction: 35}
water_table: [[0, 9.388], [20, 9.388], [400, 139.298], [420, 139.298]]
"""))
    # Without friction it is the factor of safety, which is proved to lie between these.
    assert 0.2334 < answer["limit_load_factor"] < 0.2358
    assert answer["proven_upper"] < 1.02 * answer["proven_lower"]


def test_a_crust_whose_cohesion_follows_the_ice_is_proved(work):
    case = work.write("case.yaml", f"""
geometry: {{surface: [[0, 64], [12, 64], [112, 10], [124, 10]], base: 0}}
materials: {{silt: {{{WEAK}, cohesion: 3 + 247*frozen}}}}
temperature: {{profile: [[0, -8], [0.8, 0], [1.1, 1], [1.5, 0], [5, -4]]}}
analysis: {{type: strength-reduction, accuracy: 0.03}}
""")
    answer = work.run(case, "materials.silt.friction=35", "materials.silt.ru=0.3")
    # A cohesion that jumps at the front is proved to give between 1.662 and 1.674.
    assert 1.56 < answer["proven_lower"] < 1.674 and 1.65 < answer["proven_upper"] < 1.77
