"""The scour models against the report's figures, its trends, and hand calculations."""

import math

import h5py
import numpy as np
import pytest
from conftest import ROOT
from design_checks import rises, run, runs_again_with_a_section, sweep

EXAMPLES = ROOT / "examples" / "ice-scour"
SAND = EXAMPLES / "table-8-ccore.yaml"
CLAY = EXAMPLES / "table-9-undrained.yaml"


def force(work, case, **keys):
    return run(work, case, **keys)["horizontal_force"]


def swept(work, case, key, values, output="horizontal_force", **keys):
    return sweep(work, case, {key: values}, output, **keys)


def test_undrained_example_to_its_digits(work):
    result = run(work, CLAY)
    assert round(result["horizontal_force"]) == 15173
    assert round(result["vertical_force"]) == 18106
    terms = [v for k, v in result.items() if k.startswith("force_") and k != "force_per_width"]
    assert len(terms) == 7 and sum(terms) == pytest.approx(result["horizontal_force"])


def test_a_sweep_prints_large_forces_as_whole_numbers(work):
    printed = work.call("sweep", CLAY, "--vary", "analysis.depth=1,2", "-o", "out").stdout
    assert "horizontal_force 15173\n" in printed


def test_drained_by_hand_for_a_smooth_vertical_wedge(work):
    result = run(work, SAND, friction=30, residual_friction=30, wall_friction=0, cohesion=5)
    k3d = 1 + math.pi * 2 / (6 * 15 * math.tan(math.radians(30)))
    thrust = 15 * k3d * (10 * 4**2 / 2 * 3 + 2 * 5 * 2 * math.sqrt(3))
    grip, area = math.tan(math.radians(30)), 4**2 / 2 / math.tan(math.radians(15))
    side = (10 * 4 / 2 * 0.5 * 3 * grip + 5) * area
    assert result["horizontal_force"] == pytest.approx((thrust + 2 * side) / (1 - grip))


@pytest.mark.parametrize("rake, angle", [(90, 55), (120, 72.5), (150, 90), (170, 90)])
def test_dead_wedge_has_beens_angles(work, rake, angle):
    assert run(work, SAND, rake=rake)["wedge_angle"] == pytest.approx(angle)


def test_drained_sensitivities(work):
    assert rises(swept(work, SAND, "friction", "32,35,40"))
    cohesive = swept(work, SAND, "cohesion", "0,2,5")
    assert rises(cohesive) and cohesive[-1] < 1.2 * cohesive[0]
    raked = swept(work, SAND, "rake", "120,135,150,165")
    assert rises(raked) and raked[-1] > 1.5 * raked[0]
    heavy = swept(work, SAND, "buoyant_unit_weight", "6,12")
    assert heavy[1] == pytest.approx(2 * heavy[0])
    widths = ("width", "15:30:5", "force_per_width")
    assert rises(-swept(work, SAND, *widths))
    assert rises(swept(work, SAND, *widths, mound_ratio="berms"))
    assert rises(-swept(work, SAND, "mound_slope", "0,10,20"))


def test_undrained_sensitivities(work):
    base = {"width": 15, "buoyant_unit_weight": 10}
    assert rises(swept(work, CLAY, "width", "15,30,60", "force_per_width", buoyant_unit_weight=10))
    vertical = swept(work, CLAY, "width", "15,30", "vertical_force")
    assert vertical[1] == pytest.approx(2 * vertical[0])
    for output in ("horizontal_force", "vertical_force"):
        assert rises(swept(work, CLAY, "rake", "120,150,165", output, **base))
        assert rises(swept(work, CLAY, "undrained_strength", "10,25,50,100", output, **base))
        heavy = swept(work, CLAY, "buoyant_unit_weight", "6,12", output, width=15)
        assert 1 < heavy[1] / heavy[0] < 1.2

    def growth_of_ratio(strength):
        runs = [run(work, CLAY, undrained_strength=strength, depth=d, **base) for d in (1, 5)]
        shallow, deep = (r["vertical_force"] / r["horizontal_force"] for r in runs)
        return deep / shallow
    assert growth_of_ratio(100) == pytest.approx(1, abs=0.1)
    assert growth_of_ratio(10) > 1.3


def test_models_compare_as_in_the_report(work):
    for strength in (10, 25, 50, 100):
        assert (force(work, CLAY, undrained_strength=strength)
                > 2 * force(work, EXAMPLES / "table-9-chari.yaml", undrained_strength=strength))
    assert rises(swept(work, EXAMPLES / "table-8-surkov.yaml", "bed_slope", "200,500,1000"))
    been = run(work, EXAMPLES / "table-8-been.yaml")
    assert been["horizontal_force"] < force(work, SAND)
    assert "reconstruction" in been["warnings"][0]


def test_surkov_as_printed(work):
    bed, repose = 1 / 200, math.tan(math.radians(35))
    printed = (10 / 2 * (bed + 0.85 * math.sqrt(bed * repose + bed**2))**2
               * math.tan(math.radians(62.5))**2 * 15 * 200**2)
    assert force(work, EXAMPLES / "table-8-surkov.yaml") == pytest.approx(printed)


def test_charis_energy_is_the_work_of_his_force(work):
    result = run(work, EXAMPLES / "iceberg.yaml", wind_force="100 kN")
    length, depth = result["scour_length"], result["scour_depth"]
    with h5py.File(work / "result.h5") as stored:
        d, p = stored["curves/0/x"][:], stored["curves/0/y"][:]
    done = np.sum(np.diff(d) * (p[1:] + p[:-1]) / 2) * 500 + 0.1 * 8 * 30 * depth**2 * length
    assert depth == pytest.approx(length / 500)
    assert done == pytest.approx(2e6 * 0.5**2 / 2 + (100 + 1025 / 28) * length, rel=1e-4)


def test_kioka_on_a_level_path_is_surkov_with_coulombs_coefficient(work):
    level = run(work, EXAMPLES / "kioka.yaml", gouging_curve="[[0, 0], [50, 0]]", ice_friction=0)
    surkov = force(work, EXAMPLES / "table-8-surkov.yaml", bed_slope=50, width=10, mound_share=1)
    phi, bed = math.radians(35), math.atan(1 / 50)
    coulomb = (math.cos(phi) / (1 - (math.sin(phi) * math.sin(phi + bed) / math.cos(bed))**0.5))**2
    rankine = math.tan(math.radians(62.5))**2
    assert level["horizontal_force"] == pytest.approx(surkov * coulomb / rankine)


def test_kioka_riding_up_the_bed_is_a_block_on_a_ramp(work):
    result = run(work, EXAMPLES / "kioka.yaml", gouging_curve="[[0, 0], [50, 1]]")
    lost_buoyancy = 9.81 * 10 * 20 * 1
    expected = lost_buoyancy * math.tan(math.atan(0.3) + math.atan(1 / 50))
    assert result["horizontal_force"] == pytest.approx(expected, rel=1e-6)


def test_imperial_in_and_out(work):
    keys = {"depth": "10 ft", "width": "100 ft", "undrained_strength": "500 psf"}
    metric = force(work, CLAY, depth=3.048, width=30.48, undrained_strength=23.94013)
    assert force(work, CLAY, units="imperial", **keys) == pytest.approx(metric, rel=1e-6)
    assert "3411 kips" in work.call("run", CLAY, "--set", "analysis.units=imperial").stdout


@pytest.mark.parametrize("case", sorted(EXAMPLES.glob("*.yaml")), ids=lambda path: path.stem)
def test_examples_draw_a_section_and_run_again_from_their_result(work, case):
    runs_again_with_a_section(work, case, "horizontal_force", parts=4)


@pytest.mark.parametrize("case, setting, words", [
    ("table-8-ccore", "resultant_angle=58", "below 58"),
    ("table-8-ccore", "resultant_angle=10", "lift the dead wedge"),
    ("table-8-ccore", "wall_friction=36", "exceeds the friction"),
    ("table-8-ccore", "mound_slope=35", "cannot stand"),
    ("table-8-ccore", "rake=15", "at least 90"),
    ("table-8-ccore", "model=chary", "chari"),
    ("table-8-surkov", "bed_slope=0.005", "rise:run"),
    ("iceberg", "depth=1", "either 'depth'"),
    ("kioka", "rake=165", "Coulomb"),
    ("kioka", "gouging_curve=[[0, 0], [10, 1]]", "above the seabed"),
])
def test_refuses_what_a_model_cannot_do(work, case, setting, words):
    work.refuses(["run", EXAMPLES / f"{case}.yaml", "--set", f"analysis.{setting}"], words)
