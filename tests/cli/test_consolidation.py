"""Thaw consolidation and settlement against Morgenstern and Nixon, and the worst date."""

import math

import numpy as np
import pytest
from conftest import ROOT
from thaw_forms import (FROZEN, THAWED, cv_for, morgenstern_nixon, neumann, stored,
                        yearly_deepest)

FRONT = ROOT / "examples" / "freezing-front.yaml"
LONG_SLOPE = ROOT / "examples" / "thawing-slope.yaml"
PERMAFROST = ROOT / "examples" / "permafrost-slope.yaml"
SOIL = "materials.soil"
COLUMN = "geometry={surface: [[0, 16], [6, 16]], base: 0, size: 1.5}"


def thaw(work, ratio, *settings, initial=-1):
    depth = neumann(THAWED, FROZEN, 8, -initial, 100)
    return depth, work.run(FRONT, f"temperature={{initial: {initial}, surface: 8, duration: 100}}",
                           f"{SOIL}.consolidation={cv_for(ratio, depth, 100)}", *settings)


@pytest.mark.parametrize("ratio", [0.25, 0.5, 1, 2])
@pytest.mark.parametrize("load, weight", [(0, 18 - 9.81), (50, 0)], ids=["weight", "load"])
@pytest.mark.parametrize("initial", [-0.02, -3])
def test_morgenstern_and_nixon(work, ratio, load, weight, initial):
    depth, answer = thaw(work, ratio, f"{SOIL}.unit_weight={weight + 9.81}", "water_table=0",
                         f"surcharges=[{{from: 0, to: 4, pressure: {load}}}]", initial=initial)
    front = morgenstern_nixon(ratio, 1, load, weight * depth)
    assert answer["excess_pore_pressure"] == pytest.approx(front, rel=0.03)
    points, pressures = stored(work, "mesh/coordinates", "nodal/excess_pore_pressure")
    shares = -points[:, 1] / depth
    exact = [morgenstern_nixon(ratio, share, load, weight * depth) for share in shares]
    assert np.abs(pressures - exact)[shares < 0.95].max() < 0.03 * front
    days, history = stored(work, "history/day", "history/excess_pore_pressure")
    assert history[days > 30] == pytest.approx(
        [morgenstern_nixon(ratio, 1, load, weight * depth * math.sqrt(day / 100))
         for day in days[days > 30]], rel=0.03)
    assert answer["water_error"] < 1e-5 and answer["energy_error"] < 1e-3


def test_the_residual_stress_is_taken_off_the_load(work):
    settings = [f"{SOIL}.unit_weight=0", "surcharges=[{from: 0, to: 4, pressure: 50}]"]
    _, answer = thaw(work, 1, *settings, f"{SOIL}.residual_stress=20")
    assert answer["excess_pore_pressure"] == pytest.approx(morgenstern_nixon(1, 1, 30, 0), rel=0.03)
    assert thaw(work, 1, *settings, f"{SOIL}.residual_stress=60")[1]["excess_pore_pressure"] == 0


@pytest.mark.parametrize("ratio, factor", [(0.25, 1.1187), (1, 0.4195)])
def test_the_thawing_long_slope(work, ratio, factor):
    square = neumann(THAWED, FROZEN, 8, 0.5, 30)
    answer = work.run(LONG_SLOPE, f"materials.silt.consolidation={cv_for(ratio, square, 30)}",
                      "analysis.accuracy=none", "geometry.surface=[[0, 20.58], [60, 10], [64, 10]]",
                      "monitor=[30, 15]")
    assert answer["safety_factor"] == pytest.approx(factor, rel=0.03)
    assert answer["thaw_settlement"] == pytest.approx(0.2 * square / math.cos(math.radians(10)),
                                                      rel=0.02)


def test_a_date_of_a_result_brings_its_pressure(work):
    answer = work.run(LONG_SLOPE, "analysis.accuracy=none")
    (work / "result.h5").rename(work / "kept.h5")
    soil = LONG_SLOPE.read_text().split("materials:")[1].split("temperature:")[0]
    case = work.write("single.yaml", "mesh: kept.h5\nanalysis: {type: strength-reduction}\n"
                      f"temperature: {{nodal: {answer['worst_date']}}}\nmaterials:{soil}")
    assert work.run(case)["safety_factor"] == answer["safety_factor"]
    assert work.run("kept.h5") == answer


def test_only_ground_that_thaws_for_the_first_time_settles(work):
    settings = [COLUMN, "analysis={type: thermal}", "temperature.duration=6 years",
                "materials.silt.thaw_strain=0.3", "materials.silt.consolidation=1e-7"]
    steady = work.run(PERMAFROST, *settings, "temperature.surface.warming=0")
    active_layer = yearly_deepest(work)[0]
    assert steady["thaw_settlement"] < 0.002 and steady["greatest_excess_pore_pressure"] > 1
    warmed = work.run(PERMAFROST, *settings, "temperature.surface.warming=0.5",
                      "materials.silt.residual_stress={later_thaws: 100}")
    assert warmed["thaw_settlement"] == pytest.approx(0.3 * (warmed["thaw_depth"] - active_layer),
                                                      rel=0.02)
    assert 0 < warmed["greatest_excess_pore_pressure"] < steady["greatest_excess_pore_pressure"]
    assert stored(work, "settlement/thaw_settlement") == pytest.approx(warmed["thaw_settlement"],
                                                                       rel=0.05)


def test_the_worst_date_is_found_before_the_deepest_thaw(work):
    settings = ["temperature.duration=1 year", "materials.silt.consolidation=1e-7",
                "materials.silt.cohesion=0.5 + 600*ice", "analysis.accuracy=none"]
    found = work.run(PERMAFROST, *settings, "analysis.dates=worst")
    days, depths, dates = stored(work, "history/day", "history/thaw_depth", "dates/day")
    assert found["worst_day"] < days[depths.argmax()] - 10
    assert np.all(np.diff(dates) > 0)
    every = work.run(PERMAFROST, *settings, f"analysis.dates={list(range(180, 260, 10))}")
    assert found["safety_factor"] < 1.02 * every["safety_factor"]
    assert found["excess_pore_pressure"] > 0.5 and found["front_error"] > 0


@pytest.mark.parametrize("setting, words", [
    (f"{SOIL}.consolidation=1e-7", ["unit_weight"]),
    (f"{SOIL}.residual_stress=5", ["only with", "'consolidation'"]),
    (f"{SOIL}.thaw_strain=20", ["thaw_strain", "out of range"]),
    ("analysis.dates=worst", ["'thermal' does not find"]),
])
def test_wrong_thaw(work, setting, words):
    work.refuses(["run", FRONT, "--set", setting], *words)


def test_consolidation_without_heat_flow_is_not_passed_over(work):
    case = ROOT / "examples" / "thawed-layer.yaml"
    done = work.call("check", case, "--set", "materials.silt.consolidation=1e-7")
    assert "no effect on a fixed temperature" in done.stderr


@pytest.mark.parametrize("typed, meant", [
    ("0.005", "cm2/s"), ("3", "m2/a"), ("0.05 m2/s", None)])
def test_a_coefficient_of_consolidation_in_another_unit(work, typed, meant):
    done = work.call("check", ROOT / "examples" / "thawing-slope.yaml",
                     "--set", f"materials.silt.consolidation={typed}")
    assert f"Did you mean '{typed} {meant}'" in done.stderr if meant else done.stderr == ""
