"""Files in the layouts of agencies, loggers and GIS programs, with made-up values."""

import math

import pytest
from conftest import Workspace
from site_files import BOREHOLE, JULY, SECTION, THERMAL, YEAR, clean_numbers, rows, site, understood

FEET = [(x / 0.3048, y / 0.3048) for x, y in SECTION]
ON_MAP = [(x, 5e5 + 0.8 * x, 75e5 + 0.6 * x, y) for x, y in SECTION]
WARM = "6,3,0.5,-1,-2,-2.5"
COLD = "-8,-7.75,-7.5,-7,-5.5,-3"
AUGUST = "date: 2020-08-15"


def fahrenheit(pairs):
    return [(place, round(1.8 * value + 32, 6)) for place, value in pairs]


def tenths(pairs):
    return [(day, round(10 * value)) for day, value in pairs]


def named(kind, keys):
    return {kind: f"{{file: f.csv, {keys}}}"}


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    work = Workspace(tmp_path_factory.mktemp("clean"))
    return {kind: clean_numbers(work, kind) for kind in ("section", "water", "borehole", "weather")}


LAYOUTS = {
    "feet by key": ("section", rows("{},{}", FEET, "station,elevation\n"), "unit: ft"),
    "feet on one column": ("section", rows("{},{}", FEET, "station,elevation (ft)\n"), ""),
    "stations": ("section", "Station (m),Elev (m)\n0+000,20\n0+015,20\n0+025,10\n0+040,10\n", ""),
    "GIS with distance": ("section", rows("{},{},{},{}", ON_MAP, "distance,x,y,elevation\n"), ""),
    "GIS without": ("section", rows("{1},{2},{3}", ON_MAP, "POINT_X,POINT_Y,RASTERVALU\n"), ""),
    "named survey points": ("section", "Pt,Northing,Easting,Elev\nBM,0,0,20\n2,9,12,20\n"
                            "3,15,20,10\nTOE,24,32,10\n", ""),
    "xyz": ("section", rows("{1} {2} {3}", ON_MAP),
            "easting_column: 1, northing_column: 2, column: 3"),
    "ground beside water": ("section", rows("{},3,{}", SECTION,
                                            "Chainage,Water level,Ground level (m AOD)\n"), ""),
    "water beside ground": ("water", "x,Ground level,Water level\n0,20,9\n40,10,8\n", ""),
    "a column of units": ("section", rows("{},{},ft", FEET, "X,Z,Units\n"), ""),
    "a column of strata": ("section", "x,z,Unit\n0,20,M\n15,20,fill\n25,10,M\n40,10,M\n", ""),
    "units for each column": ("borehole", rows(
        "{},cm,{},degF,3,in", [(100 * z, t) for z, t in fahrenheit(BOREHOLE)],
        "depth,depth_unit,temp,temp_unit,snow,snow_unit\n"), ""),
    "iButton": ("weather", rows("{},F,{}", fahrenheit(JULY), "Date/Time,Unit,Value\n"),
                "column: Value"),
    "events": ("weather", rows("1,{},{},", fahrenheit(JULY), '"Plot Title: 7"\n"#","Date Time, '
                               'GMT-08:00","Temp, °F (LGR S/N: 7)","Stopped (LGR S/N: 7)"\n'), ""),
    "a unit left out": ("weather", "date,Temp,unit\n2021-06-30,NA,NA\n"
                        + rows("{},{},F", fahrenheit(JULY)), "period: [2021-07-01, 2021-07-31]"),
    "Norway": ("weather", rows("Nord;{:%d.%m.%Y};{}", JULY,
                               "Navn;Tid(norsk normaltid);Middeltemperatur (døgn)\n"), ""),
    "water beside a plain elevation": ("water", "x,Elevation,GWL\n0,20,9\n40,10,8\n",
                                       "column: GWL"),
    "degrees Fahrenheit": ("borehole", rows("{},{}", fahrenheit(BOREHOLE),
                                            "depth (m),temperature (degrees Fahrenheit)\n"), ""),
    "elevations": ("borehole", rows("{},{}", [(20 - z, t) for z, t in BOREHOLE],
                                    "Elevation (m),Temperature (C)\n"), "ground_level: 20"),
    "negative depths": ("borehole", rows("-{};{}", BOREHOLE, "depth_m;temperature_degC\n"), ""),
    "marker left out": ("borehole", rows("{},{}", [*BOREHOLE, (3, -99.9), (4, 9999)], "depth,T\n"),
                        "gaps: interpolate"),
    "PERMOS": ("borehole", f"Network\nBorehole B1\n\nTime,0,0.5,1,2,5,10\n2020-08-14 00:00:00,"
               f"{COLD}\n2020-08-15 00:00:00,{WARM}\n", AUGUST),
    "GTN-P": ("borehole", f"Date/Depth,-1.5,0,0.5,1,2,5,10\n2020-08-15,9,{WARM}\n"
              f"2020-09-15,-999,{COLD}\n", AUGUST + ", downward: positive"),
    "dates across": ("borehole", rows("{},-8,{}", BOREHOLE, "Depth (m),2020-03-15,2020-08-15\n"),
                     AUGUST),
    "depth as a prefix": ("borehole", "Date,Depth_0m,Depth_0.5m,Depth_1m,Depth_2m,Depth_5m,"
                          f"Depth_10m\n2020-08-15,{WARM}\n", ""),
    "one dated profile": ("borehole", rows("{},{},01/02/2020", BOREHOLE, "depth,T,date\n"), ""),
    "pandas": ("borehole", f",0,0.5,1,2,5,10\n2020-08-15,{WARM}\n", ""),
    "depths in names": ("borehole", "TIMESTAMP,Air temp 2m,VWC_50cm,T_0cm,T_50cm,T_100cm,T_200cm,"
                        f"T_500cm,T_1000cm\n2020-08-15,9,0.3,{WARM}\n", ""),
    "numbered sensors": ("borehole", f"time,A,B,C1,D1,E1,F1\n15-Aug-2020 12:00:00,{WARM}\n",
                         "depths: {A: 0, B: 50 cm, C1: 1, D1: 2, E1: 5, F1: 10}"),
    "long": ("borehole", rows("B1,2020-08-15,{0},{1}\nB1,2020-03-15,{0},-8\nB2,2020-08-15,{0},1",
                              BOREHOLE, "borehole,date,depth,temperature\n"),
             AUGUST + ", where: {borehole: B1}"),
    "closing rows": ("borehole", rows("{},{}", BOREHOLE, "depth,T\n") + "Mean,0.7\n\n2021 Survey\n",
                     ""),
    "Environment Canada": ("weather", rows(
        '"N, P","{0}","{0:%Y}","{0:%m}","{0:%d}","9.1","","{1}",""', JULY,
        '\ufeff"Station Name","N"\n"Latitude","70.1"\n\n"Station Name","Date/Time","Year","Month",'
        '"Day","Max Temp (°C)","Max Temp Flag","Mean Temp (°C)","Mean Temp Flag"\n'), ""),
    "DWD": ("weather", rows("  9999;{:%Y%m%d};  3; {};eor", JULY,
                            "STATIONS_ID;MESS_DATUM;QN_4; TMK;eor\n"), "column: TMK"),
    "KNMI": ("weather", rows("  260,{:%Y%m%d},  {},  12", tenths(JULY),
                             "SOURCE: A SERVICE\nTG = Mean\n\n# STN,YYYYMMDD,  TG, T10N\n\n"),
             "unit: tenths of a degree"),
    "Open-Meteo": ("weather", rows("{},9,{}", JULY, "latitude,longitude,elevation\n70.1,-140.2,12.0"
                                   "\n\ntime,temperature_2m_max (°C),temperature_2m_mean (°C)\n"),
                   "column: temperature_2m_mean"),
    "TOA5": ("weather", rows('"{} 00:00:00",1,{},-1.5', JULY,
                             '"TOA5","Site","CR1000","1001"\n"TIMESTAMP","RECORD","AirT_Avg","T(1)"'
                             '\n"TS","RN","Deg C","Deg C"\n"","","Avg","Avg"\n'),
             "column: AirT_Avg"),
    "HOBO": ("weather", rows("1,{:%m/%d/%y} 12:00:00 AM,{}", fahrenheit(JULY),
                             '"Plot Title: 1"\n"#","Date Time, GMT-08:00",'
                             '"Temp, °F (LGR S/N: 12, SEN S/N: 12)"\n'), "date_order: month-first"),
    "name with a space": ("weather", rows("{},9,{}", JULY, "Date,Max Temp (°C),Mean Temp (°C)\n"),
                          "column: Mean Temp"),
    "year, month, day": ("weather", rows("{0:%Y},{0.month},{0.day},{1}", JULY,
                                         "Year,Month,Day,Mean Temp (deg C)\n"), ""),
    "NASA POWER": ("weather", rows("{0:%Y},{0:%j},{1}", JULY, "-BEGIN HEADER-\nLatitude  70.1   "
                                   "Longitude 10.8\n-END HEADER-\nYEAR,DOY,T2M\n"), ""),
    "PVGIS": ("weather", rows("{:%Y%m%d}:0000,{},0", JULY, "Elevation (m):\t250\n\ntime,T2m,Int\n")
              + "\nT2m: 2-m air temperature (degree Celsius)\nMade up, 2001-2021", ""),
    "newest first": ("weather", rows("{:%d.%m.%Y};00:00;{}", JULY[::-1], "Datum;Zeit;Temp\n"), ""),
    "suffix": ("weather", rows("{},{}", fahrenheit(JULY), "Date,Mean TemperatureF\n"), ""),
    "joined files": ("weather", rows("{},{}", JULY[:9], "date,T\n")
                     + rows("{},{}", JULY[9:], "date,T\n"), ""),
    "extremes": ("weather", rows("{},{},{}", [(d, t + 4, t - 4) for d, t in JULY],
                                 "DATE,TMAX,TMIN\n"), "column: [TMAX, TMIN]"),
    "a period": ("weather", rows("{},{}", YEAR[:20] + YEAR[150:], "date,T\n"),
                 "period: [2021-07-01, 2021-07-31]"),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_layout_gives_the_clean_case(work, clean, layout):
    kind, text, keys = LAYOUTS[layout]
    work.write("f.csv", text)
    assert understood(work, **named(kind, keys)) == pytest.approx(clean[kind], abs=1e-6)


REFUSALS = [
    ("borehole", "depth,depth_unit,T\n0,Fuß,6\n9,Fuß,-2\n", "", ["'Fuß'"]),
    ("section", rows("{},{}", FEET, "Linear unit: Foot_US\nx,y\n"), "", ["'unit: ft'"]),
    ("section", "Units: mm\nx,y\n0,900\n1500,300\n", "", ["'unit: mm'"]),
    ("borehole", "Depths are inches\ndepth,T\n5,6\n50,-2\n", "", ["'depth_unit: in'"]),
    ("borehole", "Date,0.5,1.5\n,F,F\n2020-08-15,45,30\n", "", ["'depth_unit'"]),
    ("weather", rows("{},{}", JULY, "Mean temperature (F)\ndate,Temp\n"), "", ["'unit: degF'"]),
    ("weather", rows("{},{}", JULY, "Snow depth\ndate,Value\n"), "", ["'column: NAME'"]),
    ("weather", rows("{},{}", JULY, "Minimum temperature\ndate,Value\n"), "", ["'column: NAME'"]),
    ("weather", rows("{0},TMIN,{1}\n{0},TAVG,9.5", JULY, "date,element,value\n"), "column: value",
     ["{element: NAME}"]),
    ("water", "Depth to water\nx,Value\n0,2\n40,1\n", "", ["'column: NAME'"]),
    ("section", "x,z,unit\n0,20,m\n40,30,ft\n", "", ["f.csv:3", "'ft' here but 'm'"]),
    ("section", "x,z,unit\n0,20,ft\n40,10,ft\n", "unit: m", ["is in ft", "says m"]),
    ("section", "X,Y,Z\n1700000,14000000,20\n1700090,14000090,10\n", "", ["Web Mercator"]),
    ("section", "X,Y,Z\n-16400000,9500000,20\n-16400090,9500090,10\n", "", ["Web Mercator"]),
    ("section", "# EPSG:3857\nX,Y,Z\n900000,5800000,20\n900090,5800090,10\n", "", ["Mercator"]),
    ("water", "x,Elevation,GWL\n0,20,9\n40,10,8\n", "", ["'GWL'", "may be the ground's"]),
    ("water", "x,Elevation,Depth to water\n0,20,11\n40,10,2\n", "", ["may be the ground's"]),
    ("water", "x,Water level (ft btoc)\n0,2\n40,1\n", "", ["holds depths"]),
    ("section", rows("{},{}", FEET, "All in feet\nx,y\n"), "", ["'unit: ft'"]),
    ("section", rows("{},{}", FEET, "x (m),y (m)\n"), "unit: ft", ["is in m", "says ft"]),
    ("section", "x,y\n0,20\n15,-9999\n40,10\n", "", ["f.csv:3", "gaps: interpolate"]),
    ("section", rows("{1},{2},{3}", ON_MAP, "x,y,z (ft)\n"), "", ["has no unit"]),
    ("section", rows("{1},{2}", ON_MAP, "x,y\n"), "", ["northing"]),
    ("section", "x,y,z\n0,0,5\n9,0,6\n0,1,5\n9,1,6\n", "", ["no section"]),
    ("section", rows("{1},{3}", ON_MAP, "easting,elevation\n"), "", ["distance_column"]),
    ("water", "distance,depth to water\n0,2\n40,1\n", "", ["'depth to water'", "elevations"]),
    ("water", "x,Water level (m bgl)\n0,2\n40,1\n", "column: 2", ["another quantity"]),
    ("borehole", "Elevation (m),T\n20,6\n10,-2\n", "", ["'Elevation (m)'", "ground_level"]),
    ("borehole", "Snow depth (cm),T\n0,-6\n10,-2\n", "", ["'Snow depth (cm)'"]),
    ("borehole", "Units: cm\ndepth,T\n5,6\n50,-2\n", "", ["'depth_unit: cm'"]),
    ("borehole", "depth,T\n0,6\n1,2\n", "depths: {T: 1}", ["'depths' needs"]),
    ("borehole", "z,T\n20,6\n10,-2\n", "", ["depths or elevations"]),
    ("borehole", "depth,T\n0,6\n1,-99.9\n2,-1\n", "", ["f.csv:3", "gaps: interpolate"]),
    ("borehole", "depth,T\n0,6\n1,9999\n2,-1\n", "", ["f.csv:3", "gaps: interpolate"]),
    ("borehole", "depth,T\n0,6\n1,-68.8\n2,-1\n", "", ["f.csv:3", "gaps: interpolate"]),
    ("borehole", "depth,T\n0,31.5\n1,29\n2,28\n", "", ["no unit", "degF"]),
    ("borehole", "depth,T\n0,271\n5,268\n", "", ["'unit: K'"]),
    ("borehole", "depth,resistance\n0,6\n5,8\n", "", ["'resistance'", "column: NAME"]),
    ("borehole", "depth,T\n0,6\n1,2\nnew string\n2,-1\n5,-2\n", "", ["f.csv:4", "new string"]),
    ("borehole", "site,depth,T\nA,0,6\nA,1,2\nB,2,-1\nB,5,-2\n", "", ["where: {site: A}"]),
    ("borehole", "date,1,2,3\n2020-08-15,6,3,1\n", "", ["depth_unit", "depths"]),
    ("borehole", LAYOUTS["PERMOS"][1], "", ["2020-08-14 to 2020-08-15", "date:"]),
    ("borehole", LAYOUTS["PERMOS"][1], "date: 2020-09-01", ["nearest is on 2020-08-15"]),
    ("borehole", "depth,T\n0,6\n1,2\n", AUGUST, ["no dates"]),
    ("weather", rows("{},{}", fahrenheit(YEAR), "DATE,TEMP\n"), "", ["'unit: degF'"]),
    ("weather", rows("{},{}", tenths(YEAR), "DATE,TAVG\n"), "gaps: interpolate",
     ["'unit: tenths of a degree'"]),
    ("weather", rows("{},{}", tenths(YEAR[130:150]), "DATE,TAVG\n"), "", ["tenths"]),
    ("weather", rows("{},{}", tenths(YEAR), "DATE,T (°C)\n"), "gaps: interpolate", ["tenths"]),
    ("weather", rows("{},{}", JULY, "date,snow depth\n"), "", ["'snow depth'"]),
    ("weather", rows("{},{}", JULY, "date,Dew point temp (°C)\n"), "", ["'Dew point temp (°C)'"]),
    ("weather", rows("{},{},1", JULY, "date,Air temp,T\n"), "",
     ["'Air temp' and 'T'", "column: NAME"]),
    ("weather", rows("{0.month},{0.day},{1}", JULY, "month,day,T\n"), "", ["needs a year"]),
    ("weather", rows("{},{}", YEAR[:150] + YEAR[250:], "date,T\n"), "gaps: interpolate",
     ["100 days", "invent a season"]),
    ("weather", rows("{},{}", JULY, "date,T\n"), "depth_column: T", ["unknown key 'depth_column'"]),
]


@pytest.mark.parametrize("kind, text, keys, words", REFUSALS, ids=range(len(REFUSALS)))
def test_a_doubt_is_refused_by_name(work, kind, text, keys, words):
    work.write("f.csv", text)
    work.refuses(["check", site(work, **named(kind, keys))], *words)


def test_a_unit_covers_both_coordinates_of_typed_points(work, clean):
    table = f"{{table: {[list(point) for point in FEET]}, unit: ft}}"
    water = "{table: [[0, 900], [4000, 800]], unit: cm}"
    assert understood(work, section=table, water=water) == pytest.approx(understood(
        work, section=[list(point) for point in SECTION], water=[[0, 9], [40, 8]]))


@pytest.mark.parametrize("head, depths, doubt", [
    ("Depth,Temp", (0, 50, 200), "cm or mm"), ("Depth,Temp (°F)", (0, 3, 9), "feet"),
    ("Depth (m),Temp", (0, 50, 200), None), ("Depth,Temp", (0, 3, 9), None)])
def test_depths_that_may_not_be_metres_are_warned_of(work, head, depths, doubt):
    work.write("f.csv", rows("{},-2", zip(depths), head + "\n"))
    said = work.call("check", site(work, borehole="f.csv")).stderr
    assert doubt in said and "'depth_unit'" in said if doubt else not said


@pytest.mark.parametrize("surface", ["f.csv", "{table: [[0, 60], [120, 30]], unit: ft}",
                                     "[[0 ft, 60 ft], [120 ft, 30 ft]]"])
def test_plain_lengths_beside_a_surface_in_feet_are_warned_of(work, surface):
    work.write("f.csv", "x (ft),y (ft)\n0,60\n120,30\n")
    case = site(work, section=surface)
    said = work.call("check", case, "--set", "geometry.base=3", "--set", "water_table=9").stderr
    assert "read as metres: geometry.base, water_table." in said
    assert "read as metres" not in work.call("check", case, "--set", "water_table=25 ft").stderr


@pytest.mark.parametrize("text, words", [
    ("T,E (MPa)\n-5,30\n-1,25\n", "no column is named 'cohesion'"),
    ("T,qu (kPa)\n-5,30\n-1,25\n", "no column is named 'cohesion'"),
    ("Strengths in psf\nT,c\n-5,300\n-1,250\n", "'unit: psf'")])
def test_the_table_of_a_law_is_not_guessed(work, text, words):
    work.write("f.csv", text)
    soil = "{unit_weight: 20, young: 20 MPa, poisson: 0.3, friction: 20, cohesion: {file: f.csv}}"
    work.refuses(["check", work.case("temperature: -2", soil=soil)], words)


def test_a_long_record_runs_again_from_its_result(work):
    """As stored, it has more values than a typed case may have."""
    hours = [(hour, -5 - hour % 7) for hour in range(170_000)]
    work.write("f.csv", rows("{},{}", hours, "time (h),T (degC)\n"))
    first = work.run(site(work, weather="{file: f.csv}"))
    (work / "f.csv").unlink()
    (work / "result.h5").rename(work / "first.h5")
    assert work.run("first.h5")["freeze_depth"] == first["freeze_depth"]


def test_a_million_rows_of_six_columns(work):
    row = "{0},-2.50000000000,1013.25000000000,0.00000000000,12.50000000000,97.50000000000"
    path = work.write("f.csv", rows(row, zip(range(10 ** 6)), "time (h),T (degC),p,rain,V,RH\n"))
    assert path.stat().st_size > 64 << 20
    weather = named("weather", "where: {V: 0}")  # refused only once every row has been read
    work.refuses(["check", site(work, **weather)], "no row has '0' under 'V'")


def test_degrees_of_longitude_and_latitude_become_metres(work):
    """At 60° a degree is 55,800 m along the parallel and 111,412 m along the meridian."""
    work.write("f.csv", "lat,lon,elevation\n59.9998,10,20\n60.0002,10.0006,10\n")
    said = work.call("check", site(work, section="f.csv")).stdout
    length = float(said.split("x from 0 to ")[1].split()[0])
    assert length == pytest.approx(math.hypot(0.0004 * 111412, 0.0006 * 55800), rel=1e-4)


def test_hours_and_minutes_under_a_commented_header(work):
    work.write("f.csv", "#YY MM DD hh mm ATMP\n#yr mo dy hr mn degC\n"
               "2021 07 01 00 50 4.1\n2021 07 01 01 50 4.2\n")
    said = work.call("check", site(work, **named("weather", "column: ATMP"))).stdout
    assert "2021-07-01 00:50 to 2021-07-01 01:50" in said


def test_bridged_gaps_are_measured(work):
    work.write("f.csv", rows("{},{}", YEAR[:10] + YEAR[13:40] + YEAR[50:100], "date,T\n"))
    warning = work.run(site(work, **named("weather", "gaps: interpolate")))["warnings"][0]
    assert "13 days in all, 13%" in warning and "longest gap is 10 days" in warning


def test_what_was_understood_is_shown_everywhere(work):
    work.write("f.csv", LAYOUTS["feet on one column"][1])
    case = site(work, section="f.csv")
    shown = [work.call("check", case).stdout, work.call("run", case, "-o", "r.h5").stdout]
    work.call("report", "r.h5", "-o", "r.html")
    for text in [*shown, (work / "r.html").read_text()]:
        for words in ("as distance in ft", "for both", "4 rows, on lines 2 to 5",
                      "x from 0 to 40 m", "2021-07-01 to 2021-07-31"):
            assert words in text


@pytest.mark.parametrize("surface, soil, extra, factor", [
    ("{table: [[0, 60], [50, 60], [80, 30], [130, 30]], unit: ft}",
     "model: mohr-coulomb, unit_weight: 125 pcf, cohesion: 150 psf, friction: 22",
     "analysis: {type: strength-reduction}", 0.885),
    ([list(point) for point in SECTION],
     "unit_weight: 19, friction: 20, cohesion: 20 + 40*(-T), thawed: {cohesion: 10}",
     "temperature: {profile: f.csv, date: 2020-08-15}\n"
     "analysis: {type: strength-reduction, accuracy: 0.03}", 1.368)], ids=["feet", "wide"])
def test_factors_of_safety(work, surface, soil, extra, factor):
    work.write("f.csv", LAYOUTS["PERMOS"][1])
    case = work.write("case.yaml", f"geometry: {{surface: {surface}, base: 0}}\nmaterials: "
                      f"{{soil: {{young: 30 MPa, poisson: 0.3, {soil}}}}}\n{extra}\n")
    assert work.run(case)["safety_factor"] == pytest.approx(factor, rel=0.03)


def test_a_year_thaws_alike_in_any_unit(work):
    case = work.write("case.yaml", "geometry: {surface: [[0, 8], [1, 8]], base: 0, size: 0.5}\n"
                      f"materials: {{soil: {THERMAL}}}\nanalysis: {{type: thermal}}\n"
                      "temperature: {initial: -4, surface: {file: f.csv}}\n")
    for unit, values in [("degF", fahrenheit(YEAR)), ("tenths of a degree", tenths(YEAR))]:
        work.write("f.csv", rows("{},{}", values, "DATE,TAVG\n"))
        thaw = work.run(case, f"temperature.surface.unit={unit}")["thaw_depth"]
        assert thaw == pytest.approx(0.693, rel=0.01)


def test_monthly_means_in_fahrenheit_need_their_unit(work):
    means = [5, 5, 14, 23, 32, 41, 50, 41, 32, 23, 14, 5]
    work.refuses(["check", site(work, weather=f"{{monthly: {means}}}")], "'unit'")
    thaws = [work.run(site(work, weather=given))["thaw_depth"] for given in (
        f"{{monthly: {means}, unit: degF}}", f"{{monthly: {[(t - 32) / 1.8 for t in means]}}}")]
    assert thaws[0] == pytest.approx(thaws[1], rel=1e-9)
