"""Heat flow against closed forms, and stability over time."""

import math

import h5py
import numpy as np
import pytest
from conftest import COARSE, ROOT
from msh_text import coarse_slope, msh_text
from thaw_forms import FROZEN, THAWED, neumann, yearly_deepest

FRONT = ROOT / "examples" / "freezing-front.yaml"
PERMAFROST = ROOT / "examples" / "permafrost-slope.yaml"
PROVED_FIRST_SUMMER = 1.450  # on 2025-09-09, with the usual size and accuracy
THERMAL = "materials.soil.thermal"
SLOPE = "geometry={surface: [[0, 40], [35, 40], [45, 30], [75, 30]], base: 0}"


def dated_fields(work):
    with h5py.File(work / "result.h5") as file:
        mesh = file["input_mesh" if "input_mesh" in file else "mesh"]
        fields = [mesh[f"fields/{i}/values"][:] for i in range(len(file["dates/day"]))]
        return mesh["coordinates"][:], file["dates/day"][:], np.array(fields)


@pytest.mark.parametrize("shape", [[], [SLOPE, "monitor=[15, 40]"]], ids=["column", "slope"])
@pytest.mark.parametrize("days", [20, 100])
def test_neumann_freezing_and_thawing(work, shape, days):
    settings = [*shape, f"temperature.duration={days}"]
    frozen = work.run(FRONT, *settings)
    assert frozen["freeze_depth"] == pytest.approx(neumann(FROZEN, THAWED, 10, 2, days), rel=0.02)
    fields = dated_fields(work)[2]
    assert -10 - 1e-3 < fields.min() and fields.max() < 2 + 1e-3
    thawed = work.run(FRONT, *settings, "temperature.initial=-3", "temperature.surface=8")
    assert thawed["thaw_depth"] == pytest.approx(neumann(THAWED, FROZEN, 8, 3, days), rel=0.02)
    assert frozen["thaw_depth"] == thawed["freeze_depth"] == 0
    assert max(frozen["energy_error"], thawed["energy_error"]) < 1e-3


def test_the_stored_isotherm_follows_the_front_between_the_nodes(work):
    work.run(FRONT, "analysis.dates={every: 2}", "geometry={surface: [[0, 0], [1, 0]], base: -12}",
             "geometry.size=0.25")
    points, days, fields = dated_fields(work)
    side = sorted(np.flatnonzero(points[:, 0] == 0), key=lambda node: -points[node, 1])
    errors = [np.interp(0, field[side], -points[side, 1]) / neumann(FROZEN, THAWED, 10, 2, day) - 1
              for day, field in zip(days[20:], fields[20:])]
    assert np.sqrt(np.mean(np.square(errors))) < 0.02


@pytest.mark.parametrize("solidus, front", [(-1, 0.4044), (-4, 0.5599)])
def test_lunardinis_three_zones(work, solidus, front):
    answer = work.run(FRONT, "temperature={initial: 4, surface: -6, duration: 3}",
                      "geometry={surface: [[0, 0], [1, 0]], base: -6}",
                      f"{THERMAL}={{conductivity: 2.939946, heat_capacity: 690.03, "
                      f"latent_heat: 68459, unfrozen_water: [[{solidus}, 0], [0, 1]]}}")
    assert answer["freeze_depth"] == pytest.approx(front, rel=0.02)


def test_saline_ground_and_one_long_step(work):
    answer = work.run(FRONT, f"{THERMAL}.freezing_point=-2", "temperature.max_step=1000")
    assert answer["freeze_depth"] == pytest.approx(neumann(FROZEN, THAWED, 8, 4, 100), rel=0.02)


def test_properties_from_dry_density_and_water_content(work):
    answer = work.run(FRONT,
                      f"{THERMAL}={{conductivity: 2, dry_density: 1600, water_content: 0.2}}")
    capacities = [1600 * 4.187 * (0.18 + 0.2 * f) for f in (0.5, 1)]
    assert answer["freeze_depth"] == pytest.approx(
        neumann((2, capacities[0]), (2, capacities[1]), 10, 2, 100, 1600 * 0.2 * 334), rel=0.02)


def test_unfrozen_water_that_never_freezes_holds_no_latent_heat(work):
    answer = work.run(FRONT, f"{THERMAL}.conductivity=2", f"{THERMAL}.heat_capacity=2000",
                      f"{THERMAL}.unfrozen_water=[[-20, 0.4], [-1, 0.4]]")
    assert answer["freeze_depth"] == pytest.approx(
        neumann((2, 2000), (2, 2000), 10, 2, 100, 6e4), rel=0.02)
    gradual = work.run(FRONT, f"{THERMAL}.unfrozen_water=0.3*(-T)^(-0.5)")
    assert gradual["freeze_depth"] > neumann(FROZEN, THAWED, 10, 2, 100)
    assert gradual["energy_error"] < 1e-3


def test_the_yearly_wave_is_damped_and_late(work):
    days = np.arange(0, 732)
    work.write("air.csv", "day,T\n" + "".join(
        f"{day},{20 + 10 * math.sin(2 * math.pi * day / 365.25)}\n" for day in days))
    work.run(FRONT, "geometry={surface: [[0, 0], [2, 0]], base: -24, size: 0.25}",
             "temperature={surface: {file: air.csv}, duration: 1 year}",
             "analysis.dates={every: 15.21875}")
    points, days, fields = dated_fields(work)
    wave = 2j * (fields * np.exp(-2j * np.pi * days / 365.25)[:, None]).mean(axis=0) / 10
    depths = -points[:, 1] / math.sqrt(86.4 * 1.5 / 2600 * 365.25 / math.pi)
    chosen = (depths > 0.5) & (depths < 2)
    assert np.abs(wave[chosen]) == pytest.approx(np.exp(-depths[chosen]), rel=0.01)
    assert -np.angle(wave[chosen]) == pytest.approx(depths[chosen], rel=0.01)


def test_steady_flow_around_a_freeze_pipe(work):
    work.run(FRONT, "geometry={surface: [[0.5, 1], [5, 1]], base: 0, size: 0.1}",
             "temperature={axisymmetric: true, curves: {left: -25, right: 5}}")
    points, _, (field,) = dated_fields(work)
    # The integral of the conductivity is linear in the logarithm of the radius.
    potential = -25 * 2.2 + (25 * 2.2 + 5 * 1.5) * np.log(points[:, 0] / 0.5) / math.log(10)
    assert np.abs(field - potential / np.where(potential < 0, 2.2, 1.5)).max() < 0.01 * 30 / 5


def test_geothermal_flux_sets_the_base_of_the_permafrost(work):
    answer = work.run(FRONT, "geometry={surface: [[0, 0], [40, 0]], base: -120}",
                      f"{THERMAL}.latent_heat=0",
                      "temperature={surface: {mean: -4, n_freezing: 0.5}}",
                      "temperature.geothermal_flux=55 mW/m2")
    assert answer["freeze_depth"] == pytest.approx(2 * 2.2 / 0.055, rel=0.01)


def test_monthly_means_are_kept_and_warming_adds_to_them(work):
    normals = [-25.2, -27.7, -26.2, -19.0, -7.1, 1.1, 4.1, 3.3, -0.8, -10.3, -18.7, -24.0]
    work.run(FRONT, "geometry.size=2", "analysis.dates={every: 1.521875}",
             f"temperature={{initial: -5, duration: 1 year, surface: {{monthly: {normals}, "
             "warming: 1.2}}")
    points, _, fields = dated_fields(work)
    surface = fields[:, points[:, 1].argmax()]
    means = ((surface + np.roll(surface, 1)) / 2).reshape(12, 20).mean(axis=1)
    assert means[1:] == pytest.approx(normals[1:] + 0.1 * (np.arange(1, 12) + 0.5), abs=0.03)


def test_a_river_keeps_its_bed_thawed(work):
    settings = [SLOPE, "water_table=31", "temperature={surface: -6, curves: {water: 3}}"]
    assert work.run(FRONT, *settings, "monitor=[60, 30]")["thaw_depth"] > 5
    assert work.run(FRONT, *settings, "monitor=[10, 40]")["thaw_depth"] == 0


def test_a_mesh_without_named_curves_has_a_surface(work):
    work.write("bare.msh", msh_text(*coarse_slope()))
    case = work.write("case.yaml", FRONT.read_text().replace(
        "geometry:\n  surface: [[0, 0], [4, 0]]\n  base: -12", "mesh: bare.msh"))
    assert work.run(case)["freeze_depth"] == pytest.approx(
        work.run(case, f"mesh={COARSE}")["freeze_depth"], rel=1e-6)


def test_a_periodic_start_repeats_and_halving_the_step_changes_little(work):
    settings = ["analysis={type: thermal, dates: {every: 1 year}}", "temperature.duration=2 years",
                "temperature.surface.warming=0"]
    usual = work.run(PERMAFROST, *settings)
    fields = dated_fields(work)[2]
    assert np.abs(fields[1] - fields[0]).max() < 0.05 and usual["energy_error"] < 1e-3
    halved = work.run(PERMAFROST, *settings, "temperature.max_step=0.8")
    assert halved["time_steps"] > 2 * usual["time_steps"]
    assert halved["thaw_depth"] == pytest.approx(usual["thaw_depth"], rel=0.01)


def test_a_small_size_keeps_thin_rows_down_to_the_front(work):
    """A front in the thick elements below them gives a factor a quarter too high."""
    settings = ["temperature.duration=1 year", "analysis.dates=[2025-09-09]"]
    small = work.run(PERMAFROST, *settings, "geometry.size=0.4")
    assert small["safety_factor"] == pytest.approx(PROVED_FIRST_SUMMER, rel=0.03)
    assert small["front_error"] < 0.01 and small["warnings"] == []


def test_permafrost_just_below_thawing_has_a_periodic_start(work):
    """Over a year that repeats, the mean of ∫k dT rises with depth only by the geothermal flux."""
    months = [-11, -10, -7, -1, 6, 11, 14, 12, 6, 0, -5, -10]
    answer = work.run(PERMAFROST, "geometry={surface: [[0, 0], [4, 0]], base: -26, size: 2}",
                      "analysis={type: thermal}", "temperature.duration=1 year",
                      f"temperature.surface={{monthly: {months}}}",
                      "temperature.probes=[{x: 2, depths: [0, 12]}]")
    with h5py.File(work / "result.h5") as file:
        days, (surface, deep) = file["history/day"][:], file["probes/0/temperature"][:].T
    top = np.trapz(np.where(surface > 0, 1.4 / 2, 1) * surface, days) / days[-1]
    assert all("no effect" in line for line in answer["warnings"]) and -1 < top < 0
    assert np.trapz(deep, days) / days[-1] == pytest.approx(top + 12 * 0.05 / 2, abs=0.04)


def test_the_factor_falls_each_summer_and_over_thirty_years(work):
    answer = work.run(PERMAFROST, "analysis.accuracy=none", "analysis.dates.worst=false")
    with h5py.File(work / "result.h5") as file:
        factors = file["dates/factor"][:]
        dates = file["dates/date"][()].decode().splitlines()
    winters, summers = factors[0::2], factors[1::2]
    growth = np.diff(yearly_deepest(work))
    assert growth == pytest.approx(growth.mean(), rel=0.3)
    assert len(summers) == 30 and np.all(summers < winters / 3)
    assert summers[20:].mean() < summers[10:20].mean() < summers[:10].mean()
    assert (answer["safety_factor"], answer["worst_date"]) == (factors.min(),
                                                               dates[factors.argmin()])
    assert summers[0] > 1.3 and answer["first_date_below"] == dates[np.argmax(factors < 1.3)]

    kept = (work / "result.h5").rename(work / "kept.h5")
    single = work.write("single.yaml",
                        "mesh: kept.h5\nanalysis: {type: strength-reduction}\nmaterials:"
                        + PERMAFROST.read_text().split("materials:")[1].split("temperature:")[0])
    assert work.run(single, f"temperature.nodal={dates[21]}")["safety_factor"] == factors[21]
    assert kept.with_name("result.xdmf").exists()


def test_dates_do_not_depend_on_the_threads_and_a_range_is_named(work):
    case = work.case("temperature: {initial: -5, surface: 6, duration: 200}\n"
                     "analysis: {dates: [2000-02-01, 90, 0.5 years]}",
                     soil="{from: beiyin-clay, thermal: {conductivity: 2, heat_capacity: 2000, "
                          "latent_heat: 1e5}}")
    outputs = [work.call("run", case, "--json", "--threads", n).stdout for n in (1, 3)]
    assert outputs[0] == outputs[1] and '"worst_date": "2000-07-01 15:00"' in outputs[0]
    work.refuses(["run", case, "--set", "temperature.surface=-20"], "on 2000-02-01", "-8 to 0")
    assert work.limit(case, "temperature.surface=-20", "extrapolate=hold") < work.limit(
        work.case("temperature: -8", soil="beiyin-clay"))


def series(dates, values=(-8, -12, -10, -14)):
    return "date,temperature\n" + "".join(f"{d},{v}\n" for d, v in zip(dates, values))


ISO = ["2024-01-11", "2024-01-12", "2024-01-13", "2024-01-14"]
AIR = "temperature={initial: 2, surface: {file: air.csv}}"


@pytest.mark.parametrize("spelling", [
    "2024/1/{}", "202401{}", "{}.01.2024", "{}/01/2024", "1/{}/2024", "{} Jan 2024", "{}-Jan-2024",
    '"January {}, 2024"', "2024-01-{}T00:00:00Z", "1/{}/2024 12:00 AM"])
def test_dates_as_people_spell_them(work, spelling):
    work.write("air.csv", series(ISO))
    clean = work.run(FRONT, AIR)
    work.write("air.csv", series([spelling.format(day) for day in range(11, 15)]))
    assert work.run(FRONT, AIR) == clean


@pytest.mark.parametrize("text, words", [
    (series([*ISO[:3], "2024-02-01"]), ["air.csv:5", "gap of 19 days", "gaps: interpolate"]),
    (series([ISO[0], ISO[2], ISO[1], ISO[3]]), ["air.csv:4", "does not come after"]),
    (series(ISO, (1, -9999, 2, 3)), ["air.csv:3", "impossible"]),
    (series(ISO, (1, "", 2, 3)), ["air.csv:3", "missing"]),
    (series(["2023-02-27", "2023-02-28", "2023-02-29"]), ["air.csv:4", "not a date"]),
    (series(["01/02/2024", "01/03/2024", "01/04/2024"]), ["air.csv:2", "date_order"]),
])
def test_a_wrong_series_is_refused_by_line(work, text, words):
    work.write("air.csv", text)
    work.refuses(["run", FRONT, "--set", AIR], *words)


def test_a_wrong_series_is_not_also_blamed_on_the_duration(work):
    work.write("air.csv", series(ISO, (1, "", 2, 3)))
    assert "duration" not in work.call("run", FRONT, "--set", AIR, status=2).stderr


def test_gaps_are_filled_by_the_rule_named_and_the_result_needs_no_file(work):
    work.write("air.csv", series(ISO, (-8, -9, -10, -11)))
    whole = work.run(FRONT, AIR)
    gappy = work.write("air.csv", series(ISO, (-8, -9999, "", -11)))
    filled = work.run(FRONT, AIR, "temperature.surface.gaps=interpolate")
    assert filled["freeze_depth"] == pytest.approx(whole["freeze_depth"], rel=1e-4)
    assert "2 gaps" in filled["warnings"][0]
    gappy.unlink()
    again = work.run((work / "result.h5").rename(work / "kept.h5"))
    assert again["freeze_depth"] == filled["freeze_depth"]


@pytest.mark.parametrize("setting, words", [
    ("temperature={initial: 2, surface: -10}", ["'duration' is missing"]),
    ("temperature.surface={monthly: [1, 2]}", ["twelve"]),
    ("temperature.curves={rivr: 2}", ["no physical curve 'rivr'"]),
    ("analysis.dates=[2031-01-01]", ["outside the run"]),
    ("materials.soil=beiyin-clay", ["'thermal' is missing"]),
    (f"{THERMAL}.unfrozen_water=-T/100", ["rise with the temperature"]),
    ("temperature=-2", ["{initial: 2, surface: -10, duration: 100}"]),
])
def test_wrong_heat_flow(work, setting, words):
    work.refuses(["run", FRONT, "--set", setting], *words)
