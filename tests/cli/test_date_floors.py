"""Each date of a heat flow run is held to a proved lower bound."""

import math

import h5py
import numpy as np
import pytest

# The bank at the foot of the slope is too small for the mesh. It slides until a crust holds it.
BANK = """
geometry:
  surface: [[0, 21], [10, 21], [50, 10.5], [56, 10.5], [56.2, 10], [62, 10]]
  base: 2
materials:
  silt:
    {unit_weight: 18, young: 20 MPa, poisson: 0.3, cohesion: 2 + 100*frozen, friction: 28, ru: 0.5,
     thermal: {conductivity: {frozen: 2.0, thawed: 1.4}, dry_density: 1400, water_content: 30 %}}
temperature:
  start: 2025-06-01
  duration: 125
  initial: -2
  surface: {series: [[0, 8], [100, 8], [120, 0], [125, -2]]}
analysis: {type: strength-reduction, required_factor: 1.3, accuracy: 0.03, dates: [60, 121]}
"""
PLAIN = "geometry.surface=[[0, 14], [4, 14], [14, 10], [18, 10]]"


def wedge_factor():
    """An upper bound: the weakest plane through the toe of the bank, with its pore pressure."""
    height, face = 0.5, math.atan2(0.5, 0.2)
    plane = np.linspace(0.3, face - 0.05, 200)
    weight = 18 * height**2 / 2 * (1 / np.tan(plane) - 1 / math.tan(face))
    normal = weight * (np.cos(plane) - 0.5 / np.cos(plane))
    return min((2 * height / np.sin(plane) + normal * math.tan(math.radians(28)))
               / (weight * np.sin(plane)))


def dates_of(work):
    with h5py.File(work / "result.h5") as file:
        return file["dates/factor"][:], file["dates/proven_lower"][:]


def test_a_small_slide_is_found_on_a_date_that_does_not_seem_the_worst(work):
    answer = work.run(work.write("case.yaml", BANK))
    factors, floors = dates_of(work)
    assert factors[0] < wedge_factor()  # 1.45, where the long slide has over 1.5
    assert (answer["requirement"], answer["worst_day"]) == ("missed", 60)
    assert answer["first_day_below"] == 60
    assert np.all(floors <= factors) and np.all(factors < 1.0601 * floors)


def test_a_date_that_is_not_the_worst_is_corrected_too(work):
    answer = work.run(work.write("case.yaml", BANK), "analysis.dates=[70, 90]")
    factors, floors = dates_of(work)
    assert factors == pytest.approx([answer["safety_factor"]] * 2, rel=0.04)
    assert np.all(floors < answer["proven_upper"]) and answer["first_day_below"] == 70


def test_met_means_that_every_date_is_proved_above_the_required_factor(work):
    case = work.write("case.yaml", BANK)
    settings = (PLAIN, "analysis.dates=[99, 100]")
    work.run(case, *settings)
    factors, floors = dates_of(work)
    verdicts = [work.run(case, *settings, f"analysis.required_factor={required}")["requirement"]
                for required in (0.9 * min(floors), 0.9999 * min(factors))]
    assert verdicts == ["met", "marginal"]


def test_dates_that_start_during_the_heat_flow_give_the_same_answers(work):
    case = work.write("case.yaml", BANK)
    found = []
    for threads in 1, 3:
        work.call("run", case, "-o", "result.h5", "--threads", threads, "--factors-only",
                  "--set", PLAIN, "--set", "analysis.dates=[20, 50, 80]")
        found.append(np.array(dates_of(work)))
    assert np.array_equal(*found)
