"""What talik shows of a case before it is trusted: its size, its picture, its gravest warnings."""

import re

import h5py
import numpy as np
import pytest

CUT = """geometry: {surface: [[0, 24], [25, 24], [29.37, 12], [55, 12]], base: 0}
materials: {silt: fairbanks-silt-zhu}
extrapolate: hold
temperature: {profile: [[0, 10], [2, 0], [6, -2]]}
analysis: {type: strength-reduction, accuracy: none}
"""
FROZEN = "keeps a frozen strength"
THAWED = "thawed={cohesion: 5, friction: 25, young: 10 MPa, poisson: 0.3}"
THERMAL = "thermal={conductivity: 2, dry_density: 1500, water_content: 0.2}"


def flags(*settings):
    return [part for setting in settings for part in ("--set", setting)]


def test_the_size_is_stated_in_check_summary_and_report(work):
    size = "75 m wide and 40 m high"
    assert size in work.call("check", work.case()).stdout
    assert size in work.call("run", work.case()).stdout
    work.call("report", "case.h5")
    assert size in (work / "case.html").read_text()


def test_thawed_ground_with_a_frozen_strength_heads_the_summary(work):
    case = work.write("case.yaml", CUT)
    head, warm, answer = work.call("run", case).stdout.splitlines()[:3]
    assert head.startswith("Warning: ") and FROZEN in head and "materials.silt" in head
    assert "is warmer than its laws" in warm and answer.startswith("Factor of safety")
    assert work.call("info", "case.h5").stdout.count(head) == 1
    work.call("report", "case.h5")
    assert re.search("class=.?answer[^>]*>Factor of safety", (work / "case.html").read_text())
    assert FROZEN in work.run(case)["warnings"][0]
    mended = work.run(case, f"materials.silt.{THAWED}")
    assert FROZEN not in str(mended["warnings"]) and mended["safety_factor"] < 1.5


@pytest.mark.parametrize("laws, temperature, is_warned", [
    ("cohesion: 50, range: [-6, -2]", "3", True),
    ("cohesion: 50, range: [-6, -2]", "0", True),
    ("cohesion: 50, range: [-6, -2]", "-0.5", False),
    ("cohesion: 50, range: [-6, -2], freezing_point: -1", "-0.5", True),
    ("cohesion: 50, range: [-6, -2]", "{profile: [[0, 1], [0.01, -3]]}", True),
    ("cohesion: [[-5, 90], [0, 60]]", "0", False),
    ("cohesion: [[-5, 90], [0, 60]]", "2", True),
    ("cohesion: [[-5, 90], [0, 20], [5, 10]]", "2", False),
    ("cohesion: 2*c, variables: {c: [[-5, 90], [-1, 60]]}", "2", True),
    ("cohesion: 20 + 30*abs(T)", "0.5", True),
    ("cohesion: 10 + 400*frozen", "2", False),
    ("cohesion: 'T < 0 ? 300 : 10'", "2", False),
    ("cohesion: 80 - 10*T, thawed: {friction: 15}", "2", True),
    ("cohesion: 80 - 10*T, thawed: {cohesion: 15}", "2", False),
    ("cohesion: 500", "2", True),
    ("cohesion: 50", "2", False),
])
def test_which_strengths_are_frozen_ones(work, laws, temperature, is_warned):
    soil = f"{{unit_weight: 20, young: 20 MPa, poisson: 0.3, friction: 20, {laws}}}"
    case = work.case(f"extrapolate: hold\ntemperature: {temperature}", soil=soil)
    assert (FROZEN in work.call("check", case).stdout) == is_warned


@pytest.mark.parametrize("rule", ["hold", "true"])
@pytest.mark.parametrize("laws, temperature, is_warned", [
    ("cohesion: 90 - T, range: [-6, -2]", "-0.5", True),
    ("cohesion: [[-6, 90], [-2, 80]]", "{profile: [[0, -0.5], [9, -0.5], [20, -4]]}", True),
    ("cohesion: 90 - T, range: [-6, -2]", "-2", False),
    ("cohesion: 90 - T, range: [-6, -2]", "-9", False),
    ("cohesion: 90 - T, range: [-6, -2], thawed: {cohesion: 5}", "1", False),
])
def test_frozen_ground_warmer_than_its_laws_is_warned_of(work, rule, laws, temperature, is_warned):
    soil = f"{{unit_weight: 20, young: 20 MPa, poisson: 0.3, friction: 20, {laws}}}"
    case = work.case(f"extrapolate: {rule}\ntemperature: {temperature}", soil=soil)
    said = work.call("check", case).stdout
    assert ("materials.soil: frozen ground, at up to -0.5 °C, is warmer" in said) == is_warned
    assert ("is warmer" in said) == is_warned


def test_a_fit_states_what_it_understood(work):
    tests = "28,0.1\n23,0.3\n14,0.5\n5,0.6\n"
    work.write("a.csv", "T (degF),c (MPa)\n" + tests)
    said = work.call("fit", "a.csv").stdout
    assert "'T (degF)' as temperature in degF, -15 to -2.22222 degC" in said
    assert "as cohesion in MPa, 100 to 600 kPa; 4 rows, on lines 2 to 5" in said
    work.write("b.csv", "T,c\n" + tests)
    work.refuses(["fit", "b.csv"], "'T' as temperature in degC, by default, 5 to 28 degC")
    work.write("c.csv", "Strengths in MPa\nT (degF),c\n" + tests)
    work.refuses(["fit", "c.csv"], "'c' has no unit", "'(MPa)'")
    work.write("d.csv", "stress,unit,time_to_failure (h)\n3,MPa,2\n2,MPa,20\n1,MPa,900\n")
    assert "as stress in MPa, 1000 to 3000 kPa" in work.call("fit", "d.csv").stdout


def test_thaw_by_heat_flow_is_warned_of(work):
    case = work.write("case.yaml", CUT)
    for surface, is_warned in ((6, True), (-1, False)):
        said = work.call("run", case, *flags(
            f"materials.silt.{THERMAL}", "materials.silt.ru=0", "geometry.size=6",
            "analysis.dates={every: 30}",
            f"temperature={{surface: {surface}, initial: -4, duration: 30}}")).stdout
        assert (FROZEN in said.splitlines()[0]) == is_warned


def test_no_refusal_of_thawed_ground_advises_a_frozen_strength(work):
    case = work.write("case.yaml", CUT.replace("extrapolate: hold\n", ""))
    said = work.call("check", case, *flags("temperature=3"), status=2).stderr
    assert "'thawed'" in said and "extrapolate" not in said and "hold" not in said
    work.refuses(["check", case, *flags("temperature=3", "materials.silt.thawed={cohesion: 5}")],
                 "young", "'thawed' lacks it")
    work.call("check", case, *flags("temperature=3", f"materials.silt.{THAWED}"))


@pytest.mark.parametrize("table, is_warned", [
    ("-2", True), ("[[0, -1], [75, -5], [200, 50]]", True), ("[[0, -1], [75, 3]]", False),
    ("0", False)])
def test_a_water_table_below_the_model(work, table, is_warned):
    head = work.call("run", work.case(f"water_table: {table}")).stdout.splitlines()[0]
    assert ("wholly below the model" in head) == is_warned


def test_loads_are_stored_where_they_act(work):
    work.run(work.case("surcharges: [{from: 30.5, to: 37, pressure: 20}]\nseismic: {kh: 0.1}"))
    with h5py.File(work / "result.h5") as file:
        strip, quake = (file[f"model/actions/{n}/pieces"][:] for n in range(2))
    assert np.sum(strip[:, 0] - strip[:, 2]) == pytest.approx(6.5)
    assert strip[:, 1] == pytest.approx(np.minimum(40, 75 - strip[:, 0]))
    assert np.all(strip[:, 4:] == [0, -1]) and quake[0, 4:].tolist() == [1, 0]
