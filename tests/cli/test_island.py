"""The gravel island against the tables and trends of Kotras, Arnold and Bergman (1983)."""

import json
import math

import h5py
import numpy as np
import pytest
from conftest import ROOT
from design_checks import rises, run, runs_again_with_a_section, sweep

BASE = ROOT / "examples" / "gravel-island.yaml"
FOOT, KIPS_PER_FOOT = 0.3048, 14.593903
LOADING_PLANE = 30


def strengths(work, key, values, **keys):
    """In kips/ft, a row for each value, after one year and after five."""
    return sweep(work, BASE, {key: values, "years": "1,5"}, "strength", **keys) / KIPS_PER_FOOT


def fronts(work, **keys):
    """In feet, after each of five years."""
    run(work, BASE, **keys)
    with h5py.File(work / "result.h5") as stored:
        return np.interp(range(1, 6), stored["curves/0/x"][:], stored["curves/0/y"][:]) / FOOT


def frustum(top, bottom):
    """The base case's volume between two depths, in feet."""
    return math.pi / 9 * ((300 + 3 * bottom)**3 - (300 + 3 * top)**3)


def test_table_2(work):
    varied = {"silt.thickness": "5 ft,10 ft,15 ft,20 ft",
              "silt.consolidation": "1.4 ft2/day,3.5 ft2/day,20 ft2/day"}
    days = sweep(work, BASE, varied, "consolidation_time", freeze_depth=0)
    printed = np.array([[18, 7, 1], [71, 29, 5], [160, 64, 11], [286, 114, 20]])
    # The paper cuts 15² / 1.4 = 160.7 down to 160, and rounds the rest.
    assert np.argwhere(days.round() != printed).tolist() == [[2, 0]]
    assert days[2, 0] == pytest.approx(15**2 / 1.4)


def test_table_4(work):
    found = strengths(work, "diameter", "400 ft,500 ft,600 ft,800 ft")
    assert found[:, 0] == pytest.approx([860, 1050, 1220, 1600], rel=0.03)
    assert found[:, 1] == pytest.approx([1250, 1450, 1740, 2230], rel=0.12)
    factors = sweep(work, BASE, {"ice_load": "300 kips/ft,600 kips/ft,1000 kips/ft"},
                    "safety_factor", years=1)
    assert factors.round(1).tolist() == [4.1, 2.0, 1.2]


def test_front_agrees_with_a_column_computed_apart(work):
    assert fronts(work) == pytest.approx([24.6, 32.1, 38.1, 43.1, 47.6], rel=0.01)
    assert fronts(work, snow_factor=0.6)[-1] == pytest.approx(37.2, rel=0.01)
    # In a column 52 m deep. One that is insulated at 24 m loses the heat below, and gives 33.8.
    assert fronts(work, freezing_point="20 degF")[-1] == pytest.approx(32.9, rel=0.01)


def test_front_agrees_with_neumann(work):
    fill = "{conductivity: 3, heat_capacity: 2000, latent_heat: 80000}"
    found = fronts(work, fill_above=fill, fill_below=fill, water_depth=30, freezing_point=0,
                   initial_temperature=0, sea_temperature=0, air_temperature=-10)
    roots = np.linspace(0, 1, 10001)
    stefan = [math.sqrt(math.pi) * x * math.exp(x * x) * math.erf(x) for x in roots]
    seconds = np.arange(1, 6) * 365.25 * 86400
    exact = 2 * np.interp(2000 * 10 / 80000, stefan, roots) * np.sqrt(3 / 2e6 * seconds)
    assert found * FOOT == pytest.approx(exact, rel=0.01)


def test_diameter_height_and_side_slope(work):
    total = sweep(work, BASE, {"diameter": "400 ft,600 ft,800 ft"}, "resistance", years=1)
    assert rises(total) and round(total[2] / total[0]) == 3
    high = strengths(work, "height", "10 ft,20 ft,30 ft")
    early, late = high[2] / high[0] - 1
    assert rises(high) and late < early / 2
    assert rises(strengths(work, "side_slope", "2.5,3,5"))


def test_friction_and_initial_temperature(work):
    rough = strengths(work, "friction", "30,35,40")
    assert rises(rough) and rough[2] / rough[0] == pytest.approx(1.45, abs=0.005)
    varied = {"initial_temperature": "29 degF,35 degF,40 degF", "years": "1,2,5"}
    depths = sweep(work, BASE, varied, "freeze_depth")
    assert rises(-depths) and rises(depths[2] / depths[0])
    assert rises(-strengths(work, "initial_temperature", varied["initial_temperature"])[:, 1])


def test_water_content_and_dry_density(work):
    def paired(key, above, below):
        varied = {f"fill_above.{key}": above, f"fill_below.{key}": below}
        return sweep(work, BASE, varied, "strength").diagonal()

    assert rises(-paired("water_content", "5 %,7 %,10 %", "8 %,11 %,15 %"))
    dense = paired("dry_density", "120 pcf,130 pcf,135 pcf", "115 pcf,125 pcf,130 pcf")
    assert dense / dense[1] == pytest.approx([0.92, 1, 1.04], abs=0.015)


def test_water_depth(work):
    shallow, base, deep = strengths(work, "water_depth", "20 ft,30 ft,60 ft")
    assert deep == pytest.approx(base, rel=0.002)
    assert shallow[0] == pytest.approx(base[0]) and shallow[1] < 0.95 * base[1]


@pytest.mark.parametrize("key, values, year", [
    ("snow_factor", ["1", "0.6", "0.4"], 3),
    ("freezing_point", ["28.8 degF", "20 degF"], 4)])
def test_snow_and_salt_hold_the_front_back(work, key, values, year):
    assert rises(-strengths(work, key, ",".join(values))[:, 1])
    depths = fronts(work, element_size=0.5, **{key: values[1]})
    assert depths[year - 2] < LOADING_PLANE < depths[year - 1]


@pytest.mark.parametrize("front, plane, mode", [
    (10, 30, "loading-plane"), (44, 44, "freeze-front"), (55, 55, "freeze-front-in-seabed")])
def test_the_three_modes_by_hand(work, front, plane, mode):
    found = run(work, BASE, freeze_depth=f"{front} ft")
    pounds = (1.07 * 130 * frustum(0, 20) + 1.11 * (125 - 64) * frustum(20, min(plane, 50))
              + 1.275 * (100 - 64) * math.pi * 450**2 * max(0, plane - 50))
    assert found["failure_mode"] == mode
    assert found["strength"] / KIPS_PER_FOOT == pytest.approx(
        pounds / 1000 * math.tan(math.radians(35)) / 720, rel=1e-5)


def test_weak_cohesive_silt_under_the_usual_buoyant_weight(work):
    found = run(work, BASE, freeze_depth="44 ft", submerged_weight="buoyant",
                silt="{friction: 10, cohesion: 200 psf}")
    pounds = 1.07 * 130 * frustum(0, 20) + (1.11 * 125 - 64) * frustum(20, 50)
    resistance = pounds * math.tan(math.radians(10)) + 200 * math.pi * 450**2
    assert found["failure_mode"] == "silt-interface"
    assert found["strength"] / KIPS_PER_FOOT == pytest.approx(resistance / 720e3, rel=1e-5)


def test_a_thaw_down_to_the_loading_plane_takes_the_strength_away(work):
    low = {"height": 0.5, "loading_depth": 0.2}
    autumn, spring = run(work, BASE, years=2, **low), run(work, BASE, years=2.5, **low)
    assert autumn["thaw_depth"] > 0.7 and autumn["failure_mode"] == "loading-plane"
    assert spring["thaw_depth"] == pytest.approx(0) and spring["failure_depth"] > 5


def test_design_load_is_the_lesser(work):
    def load(area):
        wind = f"{{wind: {{speed: 20, area: {area}, drag: 0.002}}}}"
        found = run(work, BASE, freeze_depth=0, driving_force=wind)
        assert found["safety_factor"] == pytest.approx(found["resistance"] / found["design_load"])
        return found["design_load"]

    assert load(1e8) == pytest.approx(1.3 * 0.002 * 1e8 * 20**2 / 2 / 1000)
    assert load(1e11) == pytest.approx(600 * KIPS_PER_FOOT * 720 * FOOT)


def test_finds_the_diameter_for_a_factor(work):
    done = work.call("find", BASE, "--vary", "analysis.diameter=60:300", "--until",
                     "safety_factor=1.75", "--set", "analysis.years=1", "--json")
    assert json.loads(done.stdout)["value"] == pytest.approx(500 * FOOT, rel=0.03)  # table 4


def test_prints_imperial_units(work):
    assert "1219 kips/ft" in work.call("run", BASE).stdout


def test_example_runs_again_from_its_result(work):
    assert runs_again_with_a_section(work, BASE, "strength", parts=6)["warnings"] == []


def test_a_bare_case_is_the_base_case_and_says_whose_weather_it_has(work):
    bare = work.write("bare.yaml", "analysis: {type: gravel-island, diameter: 600 ft, years: 5}")
    found = work.run(bare)
    assert found["strength"] == pytest.approx(work.run(BASE)["strength"])
    assert found["safety_factor"] is None and "Barrow" in found["warnings"][0]


@pytest.mark.parametrize("setting, words", [
    ("silt.thickness=30 ft", "Drainage cannot be assumed"),
    ("years=0.1", "longer than the island has stood"),
    ("side_slope=1:1", "would not stand"),
    ("diameter=30", "far from level")])
def test_warns_beyond_the_method(work, setting, words):
    assert words in " ".join(work.run(BASE, f"analysis.{setting}")["warnings"])


@pytest.mark.parametrize("setting, words", [
    ("water_depth=2", "smaller loading_depth"),
    ("initial_temperature=-10", "unfrozen ground"),
    ("fill_below.water_content=11", "water_content"),
    ("fill_below.dry_density=900", "would float"),
    ("snow_factor=1.5", "snow_factor"),
    ("driving_force={}", "nothing drives"),
    ("diametre=100", "diameter")])
def test_refuses_what_the_method_cannot_do(work, setting, words):
    work.refuses(["run", BASE, "--set", f"analysis.{setting}"], words)
