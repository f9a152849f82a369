"""A key that is set below a value in short form gives the case that the long form gives."""

import csv
import json
import sys
from pathlib import Path

import pytest
import yaml
from conftest import COARSE, ROOT, TALIK

sys.path.insert(0, str(Path(TALIK).parent / "python"))
import talik  # noqa: E402

pytestmark = pytest.mark.filterwarnings("ignore::talik.TalikWarning")

FILES = {
    "law.csv": "T,c\n-10,0.09\n0,0.01\n",
    "line.csv": "x,y\n0,30\n30,30\n60,15\n90,15\n",
    "depths.csv": "depth,T\n0,28\n9,26\n",
    "points.csv": "x,y,u\n0,0,1\n70,0,1\n0,20,0\n",
    "weather.csv": "date,temperature (degC),snow_depth\n2020-01-01,-5,20\n2020-01-21,-9,30\n",
    "hole.csv": "date,depth,temperature\n2020-01-03,1,28\n2020-01-05,1,27\n",
    "creep.yaml": "laws: [{temperature: -5, coefficient: 1e-9, stress_exponent: 2, "
                  "time_exponent: 1}]\nstress_unit: kPa\ntime_unit: day\n",
    "section.dxf": "0\nSECTION\n2\nENTITIES\n0\nLWPOLYLINE\n8\nsurface\n90\n4\n" + "".join(
        f"10\n{x}\n20\n{y}\n" for x, y in [(0, 30), (30, 30), (60, 15), (90, 15)])
    + "0\nENDSEC\n0\nEOF\n",
}
POINTS = "[[0, 30], [30, 30], [60, 15], [90, 15]]"
LAW = "[[-10, 0.09], [0, 0.01]]"
WEIGHT = "unit_weight: 20, young: 20 MPa, poisson: 0.3, friction: 20"
THERMAL = "thermal: {conductivity: 2, heat_capacity: 2000, latent_heat: 9e4}"
SOIL = f"materials: {{soil: {{{WEIGHT}, cohesion: 50, {THERMAL}}}}}\n"
SLOPE = f"mesh: {COARSE}\n{SOIL}"
HEAT = SLOPE + "temperature: {start: 2020-01-01, duration: 10, initial: -1, %s}\n"
ISLAND = "type: gravel-island, years: 1, ice_load: 900, diameter: 180, height: 6, water_depth: 9"
WALL = "analysis: {type: frozen-wall, inner_radius: 3, thickness: 1, pressure: 500, %s}\n"

# The key, the rest of the material with @ for its value, the short form, the setting, the long form
IN_A_MATERIAL = [
    ("cohesion", "cohesion: @", "0.05", "unit=MPa", "{unit: MPa, formula: 0.05}"),
    ("cohesion", "cohesion: @", "0.05 - T/99", "unit=MPa", "{unit: MPa, formula: 0.05 - T/99}"),
    ("cohesion", "cohesion: @", LAW, "unit=MPa", "[[-10, 90], [0, 10]]"),
    ("cohesion", "cohesion: @", LAW, "1.1=0.02", "[[-10, 0.09], [0, 0.02]]"),
    ("cohesion", "cohesion: @", LAW, "table.1.1=0.02", "[[-10, 0.09], [0, 0.02]]"),
    ("cohesion", "cohesion: @", "law.csv", "unit=MPa", "[[-10, 90], [0, 10]]"),
    ("cohesion", "cohesion: @", "50", "file=law.csv", "law.csv"),
    ("thawed.cohesion", "cohesion: 9, thawed: {cohesion: @}", "0.05", "unit=MPa",
     "{unit: MPa, formula: 0.05}"),
    ("variables.n", "cohesion: 9*n, variables: {n: @}", "35", "unit=percent",
     "{unit: percent, formula: 35}"),
    ("residual_stress", "cohesion: 9, consolidation: 1e-7, residual_stress: @", "10",
     "later_thaws=4", "{later_thaws: 4, first_thaw: 10}"),
    ("residual_stress", "cohesion: 9, consolidation: 1e-7, residual_stress: @", "10",
     "first_thaw=4", "{first_thaw: 4, later_thaws: 10}"),
    ("permeability", "cohesion: 9, permeability: @", "1e-6", "vertical=1e-7",
     "{vertical: 1e-7, horizontal: 1e-6}"),
    ("permeability", "cohesion: 9, permeability: @", "1e-6", "vertical.unit=cm/s",
     "{vertical: {unit: cm/s, formula: 1e-6}, horizontal: 1e-6}"),
    ("thermal.conductivity", "cohesion: 9, " + THERMAL.replace(": 2,", ": @,"), "2", "thawed=1.5",
     "{thawed: 1.5, frozen: 2}"),
    ("thermal.heat_capacity", "cohesion: 9, " + THERMAL.replace("2000", "@"), "2000",
     "frozen=1800", "{frozen: 1800, thawed: 2000}"),
    ("test_rate", "cohesion: 9, test_rate: @", "1e-5", "1=1e-4", "[1e-5, 1e-4]"),
    ("water_table", "cohesion: 9, water_table: @", POINTS, "unit=ft",
     f"{{table: {POINTS}, unit: ft}}"),
    ("creep", "cohesion: 9, creep: @", "creep.yaml", "laws.0.stress_exponent=3",
     "{laws: [{temperature: -5, coefficient: 1e-9, stress_exponent: 3, time_exponent: 1}], "
     "stress_unit: kPa, time_unit: day}"),
]
IN_A_CASE = [
    ("materials.soil", f"mesh: {COARSE}\ntemperature: -2\nmaterials: {{soil: @}}", "beiyin-clay",
     "poisson=0.2", "{from: beiyin-clay, poisson: 0.2}"),
    ("geometry.surface", SOIL + "geometry: {surface: @, base: 0}", POINTS, "unit=ft",
     f"{{table: {POINTS}, unit: ft}}"),
    ("geometry.surface", SOIL + "geometry: {surface: @, base: 0}", "line.csv", "tolerance=0.1",
     "{file: line.csv, tolerance: 0.1}"),
    ("geometry.surface", SOIL + "geometry: {surface: @, base: 0}", "section.dxf", "unit=ft",
     "{file: section.dxf, unit: ft}"),
    ("geometry.regions.0.polygon", SOIL + "geometry: {regions: [{name: soil, polygon: @}]}",
     "[[0, 0], [30, 0], [0, 15]]", "unit=ft", "{table: [[0, 0], [30, 0], [0, 15]], unit: ft}"),
    ("water_table", SLOPE + "water_table: @", "line.csv", "unit=ft", "{file: line.csv, unit: ft}"),
    ("pore_pressures", SLOPE + "pore_pressures: @", "points.csv", "unit=psi",
     "{file: points.csv, unit: psi}"),
    ("supports.left", SLOPE + "supports: {base: fixed, left: @}", "fixed-x", "y=0",
     "{y: 0, x: 0}"),
    ("supports.base", SLOPE + "supports: {base: @}", "fixed", "x=0", "{x: 0, y: 0}"),
    ("surcharges.0.pressure", SLOPE + "surcharges: [{from: 5, to: 9, pressure: @}]", "20", "1=30",
     "[20, 30]"),
    ("analysis.multiply", SLOPE + "seismic: {kh: 0.1}\nanalysis: {multiply: @}", "gravity",
     "0=seismic", "[seismic]"),
    ("temperature", SLOPE + "temperature: @", "-2", "profile=[[0, -3]]", "{profile: [[0, -3]]}"),
    ("temperature.profile", SLOPE + "temperature: {profile: @}", "depths.csv", "unit=degF",
     "{file: depths.csv, unit: degF}"),
    ("temperature.surface", HEAT % "surface: @", "-5", "n_freezing=0.5",
     "{n_freezing: 0.5, mean: -5}"),
    ("temperature.surface", HEAT % "surface: @", "-5", "file=weather.csv", "{file: weather.csv}"),
    ("temperature.curves.left", HEAT % "curves: {left: @}", "23", "unit=degF",
     "{unit: degF, mean: 23}"),
    ("temperature.surface.series", HEAT % "surface: {series: @}", "[[0, 23], [10, 14]]",
     "unit=degF", "{table: [[0, 23], [10, 14]], unit: degF}"),
    *[("temperature.surface.snow.depth",
       HEAT % "surface: {file: weather.csv, snow: {density: 300, depth: @}}", short, "unit=cm",
       f"{{unit: cm, {key}: {short}}}")
      for key, short in [("column", "snow_depth"), ("file", "weather.csv")]],
    ("temperature.probes.0.measured", HEAT % "surface: -5, probes: [{x: 5, measured: @}]",
     "hole.csv", "unit=degF", "{file: hole.csv, unit: degF}"),
    *[("analysis.dates", HEAT % "surface: -5" + "analysis: {type: strength-reduction, dates: @}",
       word, "every=4", f"{{every: 4, {word.replace('-', '_')}: true}}")
      for word in ("worst", "deepest-thaw")],
    ("analysis.strength", "temperature: -5\n" + WALL % "strength: @", "[[-10, 9], [0, 1]]",
     "unit=MPa", "[[-10, 9000], [0, 1000]]"),
    ("analysis.fill_above.conductivity", "analysis: {%s, fill_above: {conductivity: @}}" % ISLAND,
     "2", "thawed=1.5", "{thawed: 1.5, frozen: 2}"),
    ("analysis.air_temperature", "analysis: {%s, air_temperature: @}" % ISLAND, "-9",
     "n_freezing=0.8", "{n_freezing: 0.8, mean: -9}"),
    ("analysis.inclinometer", SLOPE.replace("cohesion", "creep: creep.yaml, cohesion")
     + "temperature: -5\nanalysis: {type: creep, duration: 9, inclinometer: @}", "30", "0=33",
     "[33]"),
]


def ids(forms):
    return [f"{key}.{setting}" for key, _, _, setting, _ in forms]


@pytest.fixture
def files(work):
    for name, text in FILES.items():
        work.write(name, text)
    return work


def fingerprint(work, case, *settings):
    changes = dict(setting.split("=", 1) for setting in settings)
    return talik.check(work.write("case.yaml", case), set=changes)["fingerprint"]


@pytest.mark.parametrize("key, case, short, setting, long", IN_A_CASE, ids=ids(IN_A_CASE))
def test_a_short_form_is_expanded(files, key, case, short, setting, long):
    assert (fingerprint(files, case.replace("@", short), f"{key}.{setting}")
            == fingerprint(files, case.replace("@", long)))


@pytest.mark.parametrize("key, keys, short, setting, long", IN_A_MATERIAL, ids=ids(IN_A_MATERIAL))
def test_a_materials_short_form_is_expanded_also_where_it_is_inherited(files, key, keys, short,
                                                                       setting, long):
    case = f"mesh: {COARSE}\ntemperature: -5\nmaterials: {{soil: @}}"
    typed, wanted = (f"{{name: silt, {WEIGHT}, {keys.replace('@', form)}}}"
                     for form in (short, long))
    files.write("silt.yaml", typed)
    files.write("heir.yaml", "{from: silt.yaml, name: silt}")
    assert {fingerprint(files, case.replace("@", soil), f"materials.soil.{key}.{setting}")
            for soil in (typed, "silt.yaml", "{from: heir.yaml}")
            } == {fingerprint(files, case.replace("@", wanted))}


def test_a_whole_drawing_takes_further_keys(files):
    assert (fingerprint(files, SOIL + "geometry: section.dxf", "geometry.unit=m", "geometry.base=0")
            == fingerprint(files, SOIL + "geometry: {file: section.dxf, unit: m, base: 0}"))


def test_a_list_keeps_its_items_beside_a_key_that_was_set(files):
    case = SOIL + "geometry: {surface: %s, base: 0}"
    assert (fingerprint(files, case % POINTS, "geometry.surface.unit=ft", "geometry.surface.0.1=33")
            == fingerprint(files, case % f"{{table: {POINTS.replace('30', '33', 1)}, unit: ft}}"))


def test_an_earlier_result_takes_its_state(files):
    files.run(files.write("first.yaml", HEAT % "surface: -5" + "analysis: {type: thermal}"))
    case = SLOPE + "temperature: {surface: -5, duration: 9, initial: %s}\nanalysis: {type: thermal}"
    assert (fingerprint(files, case % "result.h5", "temperature.initial.state=end")
            == fingerprint(files, case % "result.h5"))


@pytest.mark.parametrize("case, setting, words", [
    (SLOPE + "water_table: 12", "water_table.unit=ft", "water_table is '12'"),
    (SLOPE + "temperature: -2", "temperature.surface=-5", "temperature is '-2'"),
    (SLOPE + "supports: {base: bedrock}", "supports.base.x=0", "supports.base is 'bedrock'"),
    (SLOPE + "title: Cut", "title.short=C", "title is 'Cut'"),
    (SLOPE.replace("cohesion", "notes: wet, cohesion"), "materials.soil.notes.more=soft",
     "materials.soil.notes is 'wet'"),
    (HEAT % "surface: insulated, curves: {left: 2}", "temperature.surface.n_thawing=2",
     "temperature.surface is 'insulated'"),
    (HEAT % "surface: {mean: -5, snow: {density: 300, depth: 1}}",
     "temperature.surface.snow.depth.unit=ft", "snow.depth is '1'"),
    (HEAT % "surface: -5" + "analysis: {dates: [3, 5]}", "analysis.dates.every=4",
     "analysis.dates is a list"),
    (SLOPE + "analysis: {type: gravity-stepping, keep_steps: [1]}", "analysis.keep_steps.every=4",
     "analysis.keep_steps is a list"),
    (SLOPE + "surcharges: [{from: 5, to: 9, pressure: 3}]", "surcharges.pressure=4",
     "Name an item by its number, 0 to 0"),
], ids=lambda text: text if "=" in text else "")
def test_a_value_without_a_long_form_is_refused_by_name(files, case, setting, words):
    files.refuses(["check", files.write("case.yaml", case), "--set", setting], setting, words)


def leaves(value, path=""):
    """The dotted key of each scalar and list, and of the first item of each list."""
    if path and not isinstance(value, dict):
        yield path[1:]
    items = (value.items() if isinstance(value, dict)
             else enumerate(value[:1]) if isinstance(value, list) else [])
    for key, item in items:
        yield from leaves(item, f"{path}.{key}")


@pytest.mark.parametrize("name", [
    "road-embankment", "creeping-slope", "gravel-island", "borehole", "ice-scour/iceberg",
    "frozen-wall/creeping-shaft", "verification/cored-dam", "verification/passive-wall"])
def test_an_unknown_key_below_any_value_is_refused(name):
    case = ROOT / "examples" / f"{name}.yaml"
    for key in leaves(yaml.safe_load(case.read_text())):
        with pytest.raises(talik.InputError, match="nonsense"):
            talik.check(case, set={f"{key}.nonsense": 1})


def test_restating_a_value_below_its_short_form_leaves_the_factor(work):
    soil = ("{unit_weight: 18, young: 20 MPa, poisson: 0.3, cohesion: 10 + 100*ice, friction: 20, "
            f"{THERMAL}, consolidation: 5e-8, thaw_strain: 0.1, residual_stress: 10}}")
    case = work.case("temperature: {duration: 100, initial: -1, surface: 10}\nanalysis: "
                     "{type: strength-reduction, dates: [100]}", soil=soil)
    key = "materials.soil.residual_stress"
    plain, restated, lost = (work.run(case, *settings)["safety_factor"] for settings in (
        [], [f"{key}.later_thaws=10"], [f"{key}={{later_thaws: 10}}"]))
    assert restated == plain > 1.01 * lost


def test_sweeps_and_searches_expand_it_too(work):
    """Cohesion in a unit of its own is the same cohesion, and the limit load is linear in it."""
    case = work.case(soil=f"{{{WEIGHT}, cohesion: 5}}")
    key, limit = "materials.soil.cohesion", work.limit(case)
    work.call("sweep", case, "--vary", f"{key}.unit=kPa,bar", "-o", "units")
    rows = csv.DictReader((work / "units/summary.csv").read_text().splitlines())
    assert [float(row["limit_load_factor"]) for row in rows] == pytest.approx(
        [limit, 100 * limit], rel=2e-3)
    case = work.case("surcharges: [{from: 25, to: 35, pressure: 20}]")
    found = work.call("find", case, "--vary", "surcharges.0.pressure.1=0:40", "--until",
                      f"limit_load_factor={work.limit(case)}", "--json")
    assert json.loads(found.stdout)["value"] == pytest.approx(20, abs=0.5)
