"""Loggers' strings, piezometers, and weather in other calendars or as means."""

import calendar
import datetime
import math
import random

import numpy as np
import pytest
from site_files import THERMAL, resolved_case, rows, site
from workbooks import book_of

SLOPE = """geometry: {surface: [[0, 10], [15, 10], [33, 0], [50, 0]], base: -6}
analysis: {type: strength-reduction, accuracy: none}
materials:
  soil: {unit_weight: 19, young: 30 MPa, poisson: 0.3, friction: 26, %s}
"""
STRING = [[0.5, 4], [1.5, -0.5], [4, -2]]
LOGGER = "Logger: #A00001\nNo,Time,#1:oC,#2:oC,#3:oC,#HK-Bat:V\n"
LOGGED = [f"{n + 1},15.08.2021 {6 * n:02}:00:00,4.0,-0.5,-2.0,3.6\n" for n in range(4)]
BY_PLACE = "depths: {3: 0.5, 4: 1.5, 5: 4}"


def test_three_files_of_one_borehole_give_its_factor(work):
    work.write("a.csv", LOGGER + "".join(LOGGED))
    work.write("b.csv", LOGGER + "".join([*LOGGED[:2], "(Parameter changed)\n", *LOGGED[2:]]))
    book_of([("depth (m)", "temperature (degC)"), *STRING]).save(work / "c.xlsx")
    case = work.write("case.yaml", SLOPE % "cohesion: 30 + 20*(-T), thawed: {cohesion: 2}")
    for profile in [f"{{file: a.csv, {BY_PLACE}}}", "c.xlsx",
                    '{file: b.csv, depths: {"#1:oC": 0.5, "#2:oC": 1.5, "#3:oC": 4}}']:
        factor = work.run(case, f"temperature.profile={profile}")["safety_factor"]
        assert factor == pytest.approx(1.170, abs=0.002)


def wide(headings, values="4,-0.5,-2"):
    return f"Date,{headings}\n2021-08-15,{values}\n"


def logged(remark, at=2):
    return LOGGER + "".join([*LOGGED[:at], remark + "\n", *LOGGED[at:]])


WITH_AIR = "19,4,-0.5,-2"


@pytest.mark.parametrize("text, keys", [
    (wide("T_-0.5m,T_-1.5m,T_-4m"), ""), (wide("T-50cm,T-150cm,T-400cm"), "downward: positive"),
    (wide("T(+2 m),T(-0.5 m),T(-1.5 m),T(-4 m)", WITH_AIR), ""),
    (wide("T+2m,T-0.5m,T-1.5m,T-4m", WITH_AIR), ""), (wide("+2,0.5,1.5,4", WITH_AIR), ""),
    (wide("T −200 cm,T 50 cm,T 150 cm,T 400 cm", WITH_AIR), "downward: positive"),
    (wide("Tair_2m,0.5,1.5,4", WITH_AIR), ""), (wide("TA_2m,TS_0.5m,TS_1.5m,TS_4m", WITH_AIR), ""),
    (wide("T 2 m above ground,T 0.5 m,T 1.5 m,T 4 m", WITH_AIR), ""),
    (wide("50 (cm),150 (cm),400 (cm)"), ""), (wide("50 cm,1.5 m,4000 mm"), ""),
    (wide("T_50 [cm],T_150 [cm],T_400 [cm]"), ""), (wide("50,150,400\n,cm,cm,cm"), ""),
    (wide("T50,T150,T400"), "depth_unit: cm"), (wide("Depth_0.5,Depth_1.5,Depth_4"), ""),
    (wide("50 (cm) (°F),150 (cm) (°F),400 (cm) (°F)", "39.2,31.1,28.4"), ""),
    (wide("T (°C) 50 (cm),T (°C) 150 (cm),T (°C) 400 (cm)"), ""),
    (wide("T_9cm,T_8cm,T_7cm"), "depths: {2: 50, 3: 150, 4: 400}, depth_unit: cm"),
    ("TIMESTAMP,RECORD,A1,A2,A3\nTS,RN\n,,Smp,Smp,Smp\n2021-08-15,0,4,-0.5,-2\n",
     "depths: {A1: 0.5, A2: 1.5, A3: 4}"),
    (wide("1,2,3"), "depths: {1: 0.5, 2: 1.5, 3: 4}"),
    ("depth,T\nAir,19\n0.5,4\n1.5,-0.5\n4,-2\n", ""),
    ("depth,T\n+2,19\n0.5,4\n1.5,-0.5\n4,-2\n", ""),
    (logged("(Parameter changed ('A_2021'))", 0), BY_PLACE),
    (logged("(Reset)").replace("2021 ", "2021,").replace("No,", "No,Date,"),
     "depths: {4: 0.5, 5: 1.5, 6: 4}"),
    (logged("Battery replaced\n(Reset, interval 3600)"), BY_PLACE),
    (logged("3,15.08.2021 07:00:00,Host connected"), BY_PLACE)])
def test_a_string_of_sensors(work, text, keys):
    work.write("f.csv", text)
    work.run(site(work, borehole=f"{{file: f.csv, {keys}}}"))
    assert np.array(resolved_case(work)["temperature"]["initial"]["profile"]) == pytest.approx(
        np.array(STRING))


@pytest.mark.parametrize("text, keys, words", [
    (wide("T_-2m,T_0.5m,T_1.5m"), "", ["'downward: positive'"]),
    (wide("BH1_0.5m,BH1_1m,BH2_4m"), "", ["'bh1' and 'bh2'"]),
    (wide("T 9 m asl,T 8 m asl,T 2 m asl"), "", ["'ground_level'"]),
    (wide("+1,+2,0.5"), "", ["plus sign"]), (wide("5,10,20 cm"), "", ["'depth_unit'"]),
    (LOGGER + LOGGED[0], "depths: {1: 0.5, 3: 4}", ["'No'", "by its place"]),
    (LOGGER + LOGGED[0], "depths: {5: 0.5, 6: 4}", ["'#HK-Bat:V'", "no temperatures"]),
    (LOGGER + LOGGED[0], 'depths: {3: 0.5, "#1:oC": 4}', ["listed already"]),
    (wide("1,2,3"), "depths: {2: 0.5, 3: 1.5, 4: 4}", ["headings or places"]),
    (logged("No,Time,#1:oF,#2:oF,#3:oF,#HK-Bat:V"), BY_PLACE, ["f.csv:5", "parts the rows"]),
    ("date,depth,T\n2021-08-15,1,4\n2021-08-15,2,3\nHole B2\n2021-08-15,3,1\n2021-08-15,4,0\n", "",
     ["f.csv:4", "Hole B2"])])
def test_a_doubtful_string_is_refused(work, text, keys, words):
    work.write("f.csv", text)
    work.refuses(["check", site(work, borehole=f"{{file: f.csv, {keys}}}")], *words)


@pytest.mark.parametrize("text, keys, words", [
    (logged("Cable moved"), BY_PLACE, "'Cable moved' on line 5"),
    (wide("T2m,Tg_0.5m,Tg_1.5m,Tg_4m", WITH_AIR), "", "'T2m' is taken to be in the ground"),
    (wide("Surface,1 m,4 m"), "", "'Surface' is left out"),
    (wide("T_0_5m,T_1m,T_4m"), "", "'T_0_5m' is left out")])
def test_what_may_be_misjudged_is_warned_of(work, text, keys, words):
    work.write("f.csv", text)
    assert words in work.call("check", site(work, borehole=f"{{file: f.csv, {keys}}}")).stderr


HEADS = [(5, 0, 7.6), (15, 0, 6.9), (25, -3, 6.1), (40, -3, 3), (5, 7.6, 0),
         (25, 3.1, 0), (40, 0, 0)]
TOTALS = [(x, y, round(y + head, 9)) for x, y, head in HEADS]


def points(headings, readings, scale=1):
    return rows("{},{},{}", [(x, y, scale * value) for x, y, value in readings], headings + "\n")


def test_heads_give_the_factor_of_their_pressures(work):
    work.write("f.csv", points("x,y,Pressure head", HEADS))
    case = work.write("case.yaml", SLOPE % "cohesion: 12")
    for given in ["{file: f.csv, column: Pressure head}",
                  f"{{table: {[list(row) for row in TOTALS]}, head: total}}"]:
        factor = work.run(case, f"pore_pressures={given}")["safety_factor"]
        assert factor == pytest.approx(1.242, abs=0.002)


@pytest.mark.parametrize("text, keys, head", [
    (points("x,y,pressure_head_cm", HEADS, 100), "", "pressure"),
    (points("x,y,u (m H2O)", HEADS), "", "pressure"),
    (points("x,y,Pressure head (kPa)", HEADS), "", None),
    (points("x (m),y (m),u", HEADS, 1 / 0.3048), "unit: ft of water", "pressure"),
    (points("x,Tip elevation,Total head (m)", TOTALS), "", "total"),
    (points("x,y,Water level (m asl)", TOTALS), "", "total"),
    (points("x,y,Head", TOTALS), "head: total", "total"),
    (points("x,y,Water level above tip (m)", HEADS), "column: 3", "pressure"),
    (points("x,y,P1", HEADS), "column: 3, head: pressure", "pressure"),
    (points("x,y,u", HEADS) + "9,1,NA\n", "gaps: interpolate", None)])
def test_the_kind_of_a_piezometers_reading(work, text, keys, head):
    work.write("f.csv", text)
    work.run(site(work), f"pore_pressures={{file: f.csv, {keys}}}")
    stored = resolved_case(work)["pore_pressures"]
    assert (stored["head"] if isinstance(stored, dict) else None) == head
    assert np.array(stored["table"] if head else stored) == pytest.approx(
        np.array(TOTALS if head == "total" else HEADS))


@pytest.mark.parametrize("text, keys, words", [
    (points("x,y,Head", HEADS), "", ["f.csv:1", "'head: pressure'", "'head: total'"]),
    (points("x,y,Reading (m)", HEADS), "column: 3", ["f.csv:1", "'head: total'"]),
    (points("x,y,Total head", HEADS), "head: pressure", ["f.csv:1", "contradicts"]),
    (points("x,y,Total head (kPa)", HEADS), "", ["f.csv:1", "a head is a length"]),
    (points("x,y,Depth to water", HEADS), "column: 3", ["f.csv:1", "holds depths"]),
    (points("x,Depth,u", HEADS), "y: Depth", ["f.csv:1", "another quantity"]),
    (points("x (ft),y (ft),Pressure head", HEADS), "", ["f.csv:1", "'unit: ft'"]),
    (points("x,y,Total head (ft)", HEADS), "", ["f.csv:1", "'length_unit: ft'"]),
    (points("Heads in metres\nx,y,P", HEADS), "column: 3", ["f.csv:2", "speaks of heads"]),
    (points("x,y,u", HEADS) + "9,1,\n", "", ["f.csv:9", "missing"]),
    (points("x,y,u", HEADS) + "15,0,3\n", "", ["f.csv:9", "first on line 3"]),
    (points("x,y,u", HEADS[:2]), "", ["f.csv: there are 2 points"])])
def test_doubtful_piezometers_are_refused_with_their_line(work, text, keys, words):
    work.write("f.csv", text)
    work.refuses(["check", work.case(f"pore_pressures: {{file: f.csv, {keys}}}")], *words)


COLUMN = """geometry: {surface: [[0, 0], [2, 0]], base: -8}
materials:
  soil: {thermal: {conductivity: {frozen: 2, thawed: 1.3}, dry_density: 1400, water_content: 0.3}}
analysis: {type: thermal}
temperature: {surface: {file: f.csv}, initial: -3, start: %s, duration: %s}
"""
NORMALS = [-25.97, -23.93, -17.35, -7.99, 1.63, 8.93, 11.97, 9.93, 3.35, -6.01, -15.63, -22.93]


def air(share):
    """The share of the year gone by gives the temperature."""
    return -7 - 19 * math.cos(2 * math.pi * (share - 0.05))


def model_days(lengths, years):
    dates = [(month, day) for month, days in enumerate(lengths, 1) for day in range(1, days + 1)]
    return [(year, month, day, n + 1, air((n + 0.5) / len(dates)))
            for year in years for n, (month, day) in enumerate(dates)]


def series_of(work, keys=""):
    """Against the day from the start, which is returned too."""
    work.run(site(work, weather=f"{{file: f.csv, {keys}}}"))
    heat = resolved_case(work)["temperature"]
    return np.array(heat["surface"]["series"]), str(heat["start"])


def test_twelve_months_of_thirty_days_thaw_as_a_real_year_does(work):
    """The depth is that under the same curve with the real calendar's dates."""
    work.write("f.csv", rows("{0}-{1:02}-{2:02} 12:00:00,{4:.2f}", model_days([30] * 12, [2044]),
                             "time,tas (degC)\n"))
    case = work.write("case.yaml", COLUMN % ("2044-01-02", 180))
    assert work.run(case)["thaw_depth"] == pytest.approx(0.587, rel=0.02)


@pytest.mark.parametrize("head, pattern", [("time,T", "{0}-{1:02}-{2:02} 12:00,{4}"),
                                           ("date,T", "{2}/{1}/{0} 12:00,{4}"),
                                           ("year,month,day,hour,T", "{0},{1},{2},12,{4}"),
                                           ("year,doy,hour,T", "{0},{3},12,{4}")])
@pytest.mark.parametrize("lengths", [[30] * 12, calendar.mdays[1:]], ids=["360", "365"])
def test_a_models_calendar_keeps_the_seasons_in_place(work, head, pattern, lengths):
    work.write("f.csv", rows(pattern, model_days(lengths, [2043, 2044, 2045]), head + "\n"))
    series, start = series_of(work)
    assert start.startswith("2043-01-01")
    assert series[-1, 0] == pytest.approx(1096 - 365 / sum(lengths))  # less a half day at each end
    real = [air((day + 0.5) / 365.25) for day in series[:, 0]]
    assert series[:, 1] == pytest.approx(real, abs=0.33)  # the most that one day changes it


def test_a_wrong_date_makes_no_calendar(work):
    days = model_days(calendar.mdays[1:], [2043])
    days[59] = (2043, 2, 30, 0, -20)
    work.write("f.csv", rows("{0}-{1:02}-{2:02},{4}", days, "date,T\n"))
    work.refuses(["check", site(work, weather="{file: f.csv}")], "f.csv:61", "'calendar'")
    work.write("f.csv", rows("{0}-{1:02}-{2:02},{4}", model_days(calendar.mdays[1:], [2044]),
                             "date,T\n"))
    work.refuses(["check", site(work, weather="{file: f.csv, calendar: standard}")], "gap of 2")


def monthly_means(series, years):
    edges = np.cumsum([0] + [calendar.monthrange(y, m)[1] for y in years for m in range(1, 13)])
    return [np.interp(np.linspace(a, b, 4001)[1::2], *series.T).mean()
            for a, b in zip(edges, edges[1:])], np.diff(edges)


@pytest.mark.parametrize("day_of", [
    lambda y, m: "", lambda y, m: "-01", lambda y, m: "-16 12:00", lambda y, m: "-30",
    lambda y, m: f"-{calendar.monthrange(y, m)[1]}",
    lambda y, m: f"-{random.Random(12 * y + m).randint(1, 28):02}"],
    ids=["none", "first", "middle", "360 days", "last", "any"])
def test_each_month_keeps_its_mean_wherever_it_is_dated(work, day_of):
    chance = random.Random(1)
    means = [round(normal + chance.uniform(-3, 3), 2) for normal in NORMALS * 2]
    dates = [f"{y}-{m:02}{day_of(y, m)}" for y in (2043, 2044) for m in range(1, 13)]
    work.write("f.csv", rows("{},{}", zip(dates, means), "time,T\n"))
    series, start = series_of(work)
    assert start == "2043-01-01" and series[-1, 0] == 731
    assert monthly_means(series, [2043, 2044])[0] == pytest.approx(means, abs=1e-4)


def test_a_column_for_each_month(work):
    lines = [[2044, *NORMALS[:7]], [2043, *(normal - 1 for normal in NORMALS)]]
    work.write("f.csv", ",".join(["Year", *calendar.month_abbr[1:], "Annual\n"])
               + "".join(",".join(map(str, line)) + "\n" for line in lines))
    series, _ = series_of(work)
    assert series[-1, 0] == 365 + 213
    assert monthly_means(series, [2043, 2044])[0][:19] == pytest.approx(
        lines[1][1:] + lines[0][1:], abs=1e-4)


@pytest.mark.parametrize("dates, keys", [
    ([datetime.date(2043, m, 1) for m in range(1, 13)], "values: readings"),
    ([datetime.date(2043, 1, 20) + datetime.timedelta(30 * n) for n in range(12)], "")])
def test_readings_keep_their_dates(work, dates, keys):
    work.write("f.csv", rows("{},{}", zip(dates, NORMALS), "time,T\n"))
    assert series_of(work, keys)[0].tolist() == [
        [(date - dates[0]).days, value] for date, value in zip(dates, NORMALS)]


@pytest.mark.parametrize("head, pattern", [("time,T", "{}-01-01,{}"), ("Year,T", "{},{}")])
def test_yearly_means_are_refused_or_given_seasons(work, head, pattern):
    years, means = range(2043, 2047), [-7, -5, -8, -4]
    work.write("f.csv", rows(pattern, zip(years, means), head + "\n"))
    work.refuses(["check", site(work, weather="{file: f.csv}")], "no seasons", "'seasons: [")
    assert series_of(work, "seasons: none")[0][:, 1].tolist() == means
    months, days = monthly_means(series_of(work, f"seasons: {NORMALS}")[0], years)
    months, days = np.reshape(months, (4, 12)), days.reshape(4, 12)
    assert np.average(months, 1, days) == pytest.approx(means, abs=1e-4)
    assert np.ptp(months - NORMALS, 1) == pytest.approx(0, abs=1e-4)


def test_sparse_rows_are_warned_of_and_needless_seasons_refused(work):
    work.write("f.csv", rows("2043-{:02}-01,{}", [(1, -20), (4, -5), (7, 9), (10, -6)], "time,T\n"))
    assert "flatten the seasons" in work.call("check", site(work, weather="{file: f.csv}")).stderr
    work.refuses(["check", site(work, weather=f"{{file: f.csv, seasons: {NORMALS}}}")], "f.csv:3")
    work.refuses(["check", site(work, weather="{file: clean.csv, seasons: none}")], "own seasons")


IDLE = {"seismic": "{kh: 0.1}", "supports": "{base: fixed}", "water_unit_weight": 10,
        "surcharges": "[{from: 0, to: 5, pressure: 20}]", "tension_crack": "{depth: 1}",
        "pore_pressures": "[[0, 0, 9], [9, 0, 9], [0, 9, 0]]", "water_table": 5,
        "materials.soil.ru": 0.2, "analysis.multiply": "[gravity]", "analysis.accuracy": 0.05,
        "analysis.proof": "true", "analysis.required_factor": 1.3, "analysis.tolerance": 0.01,
        "analysis.max_iterations": 50, "analysis.max_elements": 900, "analysis.increment": 1,
        "analysis.max_settlement": 1, "analysis.keep_steps": "[1]", "analysis.reduce_tension": "no"}


def test_a_thermal_analysis_names_each_key_that_it_cannot_use(work):
    case = site(work)
    plain = work.run(case)
    given = work.run(case, *(f"{key}={value}" for key, value in IDLE.items()))
    assert given["freeze_depth"] == plain["freeze_depth"] and not plain["warnings"]
    for key in IDLE:
        assert any(f" {key}: this has" in line for line in given["warnings"]), key


@pytest.mark.parametrize("key, item", [
    ("surcharges", "{from: 0, to: 1, pressure: 1}"), ("seepage.heads", "{from: 0, to: 1, head: 1}"),
    ("temperature.zones", "{from: 0, to: 1}"), ("temperature.probes", "{x: 1, depths: [1]}"),
    ("temperature.thermosyphons", "{}"), ("analysis.keep_steps", "1"),
    ("analysis.dates.months", "1"), ("analysis.multiply", "water"),
    ("materials.soil.creep.laws", "{}"), ("pore_pressures", "[0, 0, 0]")])
def test_each_list_has_a_limit(work, key, item):
    case = work.case("temperature: {surface: -2}", soil=THERMAL)
    items = ",".join([item] * 2001)
    work.refuses(["check", case, "--set", f"{key}=[{items}]"], key, "limit of 2000")


def test_a_stored_record_keeps_its_dates_under_another_start(work):
    work.write("air.csv", "date,temperature (degC)\n" + "".join(
        f"2022-{month:02}-{day:02},{4 * (month - 4)}\n" for month in range(5, 9)
        for day in range(1, calendar.mdays[month] + 1)))
    case = work.write("case.yaml", """
geometry: {surface: [[0, 3], [1, 3]], base: 0}
materials: {silt: {thermal: {conductivity: 2, heat_capacity: 2200, latent_heat: 100000}}}
temperature: {start: 2022-05-01, duration: 20, initial: -1, surface: {file: air.csv}}
analysis: {type: thermal}
""")
    july = work.run(case, "temperature.start=2022-07-01")["thaw_depth"]
    may = work.run(case)["thaw_depth"]
    (work / "result.h5").rename(work / "may.h5")
    assert work.run("may.h5", "temperature.start=2022-07-01")["thaw_depth"] == pytest.approx(july)
    assert july / may == pytest.approx(3 ** 0.5, rel=0.05)  # Stefan: 12 against 4 °C
