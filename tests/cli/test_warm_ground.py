"""Salt, and the passage of strength and pore pressure through the freezing point."""

import pytest
from conftest import ROOT
from thaw_forms import FROZEN, THAWED, neumann

FRONT = ROOT / "examples" / "freezing-front.yaml"
FLOODED = """geometry: {surface: [[0, 20], [20, 20], [40, 10], [60, 10]], base: 0}
materials: {clay: beiyin-clay}
water_table: [[0, 20], [20, 20], [40, 10], [60, 10]]
temperature: -0.01
analysis: {type: strength-reduction, accuracy: none}
"""
CURVE = ("materials.clay.thermal={conductivity: 2, dry_density: 1500, water_content: 0.25, "
         "unfrozen_water: 0.5*(-T)^(-0.3)}")


def factor(work, temperature, *settings):
    return work.run(work.write("case.yaml", FLOODED), f"temperature={temperature}", *settings)[
        "safety_factor"]


@pytest.mark.parametrize("salinity, point", [(10, -0.542), ("3 %", -1.638)])
def test_salt_lowers_the_freezing_point_and_leaves_brine(work, salinity, point):
    salt = f"materials.soil.salinity={salinity}"
    sharp = work.run(FRONT, salt, "materials.soil.thermal.unfrozen_water=0")
    assert sharp["freezing_point"] == pytest.approx(point, abs=1e-3)
    assert sharp["freeze_depth"] == pytest.approx(
        neumann(FROZEN, THAWED, 10 + point, 2 - point, 100), rel=0.02)
    typed = work.run(FRONT, f"materials.soil.thermal.freezing_point={point}",
                     f"materials.soil.thermal.unfrozen_water={point}/T")
    assert work.run(FRONT, salt)["freeze_depth"] == pytest.approx(typed["freeze_depth"], rel=0.01)


@pytest.mark.parametrize("law", [[], ["materials.clay.cohesion=30 + 20*(-T)^0.7"]],
                         ids=["library", "formula"])
def test_salt_shifts_the_laws(work, law):
    assert factor(work, -9, *law, "materials.clay.salinity=30") == pytest.approx(
        factor(work, -9 + 1.638, *law), rel=1e-3)


@pytest.mark.parametrize("ask, point", [(CURVE, 0), ("materials.clay.transition=0.5 K", 0),
                                        ("materials.clay.salinity=10", -0.5424)],
                         ids=["curve", "transition", "salt"])
def test_the_factor_passes_smoothly_through_the_freezing_point(work, ask, point):
    factors = [factor(work, point - below, ask) for below in (-0.001, 0.01, 0.2, 0.4, 1.001)]
    assert factors == sorted(factors) and factors[1] == pytest.approx(factors[0], rel=0.01)
    assert [factors[0], factors[-1]] == pytest.approx([factor(work, 0), factor(work, -1.001)],
                                                      rel=2e-3)


def test_a_soil_that_does_not_ask_keeps_its_jump_and_says_so(work):
    answer = work.run(work.write("case.yaml", FLOODED))
    assert answer["safety_factor"] > 1.4 * factor(work, 0)
    assert any("may drop at once" in warning for warning in answer["warnings"])
    assert factor(work, -0.01, CURVE, "materials.clay.transition=0") == answer["safety_factor"]


def test_a_transition_may_be_in_degrees_celsius(work):
    assert work.call("check", FRONT, "--set", "materials.soil.transition=0.5 °C").stderr == ""
