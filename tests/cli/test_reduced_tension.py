"""A factor of safety divides the tensile strength, unless the case says otherwise."""

import math
import shutil

import h5py
import numpy as np
import pytest
from test_proof_figures import table_of
from test_proofs import check

BANK = """
geometry:
  regions: [{name: silt, polygon: [[0,-4],[26,-4],[26,0],[12,0],[12,1],[16,1],[16,6],[0,6]]}]
materials:
  silt: {unit_weight: 16, young: 300 MPa, poisson: 0.3, cohesion: 400, friction: 10, tension: 62}
analysis: {type: strength-reduction, accuracy: 0.05}
"""
# A weightless block that is pulled upwards by 10 kPa. Its stress is uniform.
BLOCK = """
geometry: {surface: [[0, 1], [1, 1]], base: 0, size: 0.5}
materials:
  soil: {unit_weight: 0, young: 30 MPa, poisson: 0.3, cohesion: 100, friction: 30, tension: 25}
supports: {base: fixed-y, left: fixed-x}
surcharges: [{from: 0, to: 1, traction: [0, 10]}]
analysis: {type: strength-reduction}
"""


def factor_in_shear(c, phi, pull):
    """The F at which uniaxial tension meets Mohr–Coulomb: pull (1 + sin φ) = 2 c cos φ."""
    return math.sqrt((2 * c / pull - math.tan(phi)) ** 2 - math.tan(phi) ** 2)


@pytest.mark.parametrize("model", ["mohr-coulomb", "drucker-prager"])
@pytest.mark.parametrize("settings, exact", [
    ((), 2.5),
    (("analysis.reduce_tension=false",), factor_in_shear(100, math.radians(30), 10)),
    # This cut-off lies beyond the apex, at 173 kPa, until F has brought it down.
    (("materials.soil.tension=180",), 18)])
def test_a_pulled_block_has_the_exact_factor(work, model, settings, exact):
    case = work.write("case.yaml", BLOCK)
    on_mesh = work.run(case, f"materials.soil.model={model}", *settings)
    assert on_mesh["safety_factor"] == pytest.approx(exact, rel=1.5e-3)
    with h5py.File(work / "result.h5") as file:  # the stored state still carries the load
        assert file["final/stress"][:][..., 1] == pytest.approx(10, rel=1e-4)
    answer = work.run(case, f"materials.soil.model={model}", "analysis.accuracy=0.01", *settings)
    assert answer["proven_lower"] <= exact <= answer["proven_upper"] < 1.02 * answer["proven_lower"]
    assert check(work / "result.h5").returncode == 0


def test_an_undercut_bank_has_the_factor_of_its_tensile_strength(work):
    """It fails in tension alone, so its factor of safety is its limit load factor of 1.10."""
    case = work.write("case.yaml", BANK)
    summary = work.call("run", case, "-o", "result.h5").stdout
    assert "c, tan φ and the tensile strength are divided by it" in summary
    assert check(work / "result.h5").returncode == 0
    with h5py.File(work / "result.h5") as file:
        assert 1 < file.attrs["proven_lower"] <= 1.105 and 1.095 <= file.attrs["proven_upper"] < 1.2
        assert file["bounds/lower/strength_used"][:].max() == pytest.approx(1, abs=0.02)


def test_figures_show_the_share_that_is_used_of_the_divided_strength(work):
    work.run(work.write("case.yaml", BLOCK), "analysis.accuracy=0.01")
    assert table_of(work, "result.h5", "strength_used")["strength_used"].min() > 0.97
    with h5py.File(work / "result.h5", "r+") as file:
        del file["bounds/lower/reduce_tension"]
    used = table_of(work, "result.h5", "strength_used")["strength_used"]
    assert np.median(used) == pytest.approx(5 / (25 - 5), abs=0.05)  # R / (t − p)


def test_a_result_says_whether_its_tension_was_divided(work):
    case = work.write("case.yaml", BLOCK)
    work.run(case, "analysis.accuracy=0.01")
    shutil.copy(work / "result.h5", work / "divided.h5")
    kept = work.run(case, "analysis.accuracy=0.01", "analysis.reduce_tension=false")
    shutil.copy(work / "result.h5", work / "kept.h5")
    assert "the tensile strength is not" in work.call("info", "kept.h5").stdout
    assert work.run("kept.h5")["safety_factor"] == kept["safety_factor"]
    for name, is_proof in ("kept.h5", True), ("divided.h5", False):
        with h5py.File(work / name, "r+") as file:  # as talik 0.1.0 would have stored it
            for side in "lower", "upper":
                assert np.all(file[f"bounds/{side}/reduce_tension"][:] == (name == "divided.h5"))
                del file[f"bounds/{side}/reduce_tension"]
        assert (check(work / name).returncode == 0) == is_proof


@pytest.mark.parametrize("text, words", [
    (BLOCK.replace("strength-reduction", "limit-load"), "only on a factor of safety"),
    (BLOCK.replace(", tension: 25", ""), "no material has a 'tension'")])
def test_the_key_draws_a_warning_where_it_has_no_effect(work, text, words):
    answer = work.run(work.write("case.yaml", text), "analysis.reduce_tension=false")
    assert any("reduce_tension" in line and words in line for line in answer["warnings"])
