"""How figures, reports, exports, sweeps and searches give a proof."""

import csv
import io
import json
import math
import re
import shutil
import subprocess

import h5py
import numpy as np
import pytest
from conftest import ROOT, Workspace
from PIL import Image

CASES = ROOT / "examples" / "verification"
SLOPE, ROUGH = CASES / "acads-1a.yaml", "analysis.accuracy=0.05"
RUNS = {
    "proved": (SLOPE, ROUGH),
    "estimated": (SLOPE, ROUGH, "analysis.proof=false"),
    "davis": (SLOPE, ROUGH, "materials.soil.dilation=0"),
    "cut-off": (SLOPE, ROUGH, "analysis.type=limit-load", "materials.soil.tension=0"),
    "outer-cone": (SLOPE, ROUGH, "materials.soil.model=drucker-prager-outer"),
    "thrust": (CASES / "passive-wall.yaml", "supports.left.x=-0.01"),
}


@pytest.fixture(scope="module")
def done(tmp_path_factory):
    work = Workspace(tmp_path_factory.mktemp("proofs"))
    for name, (case, *settings) in RUNS.items():
        work.call("run", case, "-o", f"{name}.h5", *(f"--set={each}" for each in settings))
    work.call("sweep", SLOPE, f"--set={ROUGH}", "--vary", "materials.soil.cohesion=3,6", "--vary",
              "analysis.proof=true,false", "-o", "sweep")
    return work


def keys_of(work, name):
    return json.loads(work.call("info", name, "--json").stdout)


def words_on(work, name, *flags):
    work.call("plot", name, "-o", "figure.pdf", *flags)
    return " ".join(subprocess.check_output(["pdftotext", work / "figure.pdf", "-"],
                                            text=True).split())


def page_of(work, name):
    work.call("report", name, "-o", "page.html")
    return (work / "page.html").read_text()


def table_of(work, name, field):
    text = work.call("info", name, "--field", field).stdout
    return np.genfromtxt(io.StringIO(text), delimiter=",", names=True)


def assert_rounded_outwards(pattern, text, keys):
    lower, upper = map(float, re.search(pattern.replace("#", r"(-?\d+\.\d+)"), text).groups())
    low, high = float(keys["proven_lower"]), float(keys["proven_upper"])
    assert low - 1e-3 * abs(low) < lower <= low and high <= upper < high + 1e-3 * abs(high)


@pytest.mark.parametrize("name", ["proved.h5", "thrust.h5"])
def test_the_convergence_figure_gives_the_bounds(done, name):
    words = words_on(done, name, "--field", "convergence")
    assert "lower bound" in words and "upper bound" in words and "Q8" not in words
    for pattern in ("proved: # to #", "proved to lie between # and #"):
        assert_rounded_outwards(pattern, words, keys_of(done, name))


def test_a_round_without_a_bound_leaves_a_gap(done):
    shutil.copy(done / "proved.h5", done / "endless.h5")
    with h5py.File(done / "endless.h5", "r+") as file:
        file["bounds/refinement/upper"][0] = math.inf
        file["bounds/refinement/lower"][0] = -math.inf
    assert "proved: " in words_on(done, "endless.h5", "--field", "convergence")
    assert "<td>–</td><td>–</td>" in page_of(done, "endless.h5")
    first = table_of(done, "endless.h5", "bounds/refinement").reshape(-1)[0]
    assert (first["lower"], first["upper"]) == (-math.inf, math.inf)


def test_a_proof_is_no_estimate_and_an_estimate_no_proof(done):
    proved, estimated = page_of(done, "proved.h5"), page_of(done, "estimated.h5")
    assert "Share of the strength" in proved and "stimate" not in re.sub(r'"data:.*?"', "", proved)
    assert_rounded_outwards("safety is proved to lie between # and #", proved,
                            keys_of(done, "proved.h5"))
    assert "Estimated error" in estimated and "proved" not in estimated
    assert "lower bound" not in words_on(done, "estimated.h5", "--field", "convergence")
    done.refuses(["plot", "estimated.h5", "--field", "strength_used"], "has no 'strength_used'")
    done.refuses(["info", "estimated.h5", "--field", "bounds/lower"], "has no 'bounds/lower'")


def test_bounds_of_davis_s_soil_say_so(done):
    assert "Davis's weaker soil" in words_on(done, "davis.h5")
    assert "Davis" not in words_on(done, "proved.h5")


@pytest.mark.parametrize("name", sorted(set(RUNS) - {"estimated"}))
def test_the_strength_used_reaches_one_and_never_passes_it(done, name):
    used = table_of(done, f"{name}.h5", "strength_used")["strength_used"].reshape(-1, 6)
    with h5py.File(done / f"{name}.h5") as file:
        stored = file["bounds/lower/strength_used"][:]
    corners = [0, 3, 5]  # where a coefficient is a value
    assert np.median(abs(used - stored)[:, corners]) < 1e-9
    assert 0.99 < used.max() <= 1 and 0 <= used.min()
    # Behind a smooth wall, Rankine's state has the whole soil at yield.
    assert used.min() < 0.99 or name == "thrust"


def test_the_exported_stresses_are_values_of_the_field(done):
    rows = table_of(done, "proved.h5", "bounds/lower").reshape(-1, 6)[:, 1]  # side 0's middle
    with h5py.File(done / "proved.h5") as file:
        lower, factor = file["bounds/lower"], file.attrs["proven_lower"]
        xx, yy, xy = np.einsum("tnc,n->ct", lower["stress"][:], [0.25, 0.5, 0, 0.25, 0, 0])
        middles = lower["coordinates"][:][lower["triangles"][:, :2]].mean(1)
    assert np.c_[rows["x_m"], rows["y_m"]] == pytest.approx(middles)
    assert rows["stress_xy_kPa"] == pytest.approx(xy)
    phi = math.atan(math.tan(math.radians(19.6)) / factor)
    largest = 3 / factor * math.cos(phi) - (xx + yy) / 2 * math.sin(phi)
    assert rows["strength_used"] == pytest.approx(np.hypot((xx - yy) / 2, xy) / largest, abs=1e-5)


def test_the_exported_mechanism_rests_on_the_base(done):
    rows = table_of(done, "proved.h5", "bounds/upper")
    speed = np.hypot(rows["velocity_x"], rows["velocity_y"])
    assert 0.3 < speed.max() <= 1 + 1e-12 and np.median(speed[rows["y_m"] == 20]) < 1e-3


def test_the_picture_is_drawn_from_the_stresses(done):
    def dark_share(name):
        done.call("plot", name, "--field", "strength_used", "--title", "", "--width", "500", "-o",
                  "used.png")
        return (np.asarray(Image.open(done / "used.png").convert("L")) < 70).mean()
    shutil.copy(done / "proved.h5", done / "stronger.h5")
    with h5py.File(done / "stronger.h5", "r+") as file:
        file["bounds/lower/cohesion"][:] = 300
    assert dark_share("proved.h5") > dark_share("stronger.h5") + 0.03


def test_triangles_that_do_not_fit_are_refused(done):
    shutil.copy(done / "proved.h5", done / "damaged.h5")
    with h5py.File(done / "damaged.h5", "r+") as file:
        file["bounds/lower/triangles"][0, 0] = 10 ** 6
    for command in ("plot", "info"):
        done.refuses([command, "damaged.h5", "--field", "strength_used"], "/bounds/lower")


def test_a_sweep_tells_its_proved_points_from_the_others(done):
    with open(done / "sweep" / "summary.csv") as file:
        first = next(csv.DictReader(file))
    page = page_of(done, "sweep")
    assert_rounded_outwards("<td># to #</td>", page, first)
    assert page.count("<td>not proved</td>") == 2 and "Only 2 of the 4 are proved" in page
    assert len(re.findall(r"<td>[\d.]+%</td>", page.split("<h2>Inputs")[0])) == 2
    assert "a point without one is not proved" in words_on(done, "sweep")
    assert "proved" not in words_on(done, "sweep", "--field", "slip_depth")
    assert "proved" not in words_on(done, "sweep", "--only", "analysis.proof=false")
    assert_rounded_outwards("proved # to #", words_on(done, "sweep", "--field", "mechanism"), first)
    listed = done.call("sweep", SLOPE, f"--set={ROUGH}", "--vary", "materials.soil.cohesion=3,6",
                       "--vary", "analysis.proof=true,false", "-o", "sweep").stdout
    assert listed.count("proved") == 2
    assert_rounded_outwards("proved to lie between # and #", listed, first)


def test_find_gives_the_bounds_at_its_answer(work):
    """Rankine's resistance is 1.5 γ, so it is 27 kN/m at γ = 18."""
    question = ["find", CASES / "passive-wall.yaml", "--vary", "materials.sand.unit_weight=16:21",
                "--until", "reaction=27"]
    keys = json.loads(work.call(*question, "--json").stdout)
    assert keys["proven_lower"] < 1.5 * keys["value"] < keys["proven_upper"] < 27.3
    assert_rounded_outwards("reaction is proved to lie between # and #",
                            work.call(*question).stdout, keys)
    assert "proved" not in work.call(*question, "--set", "analysis.proof=false").stdout


def test_an_earlier_releases_convergence_keeps_its_q8_mesh(done):
    stored = ROOT / "tests/stored/release-19c29f8/proved-safety.h5"
    assert "Q8 mesh, not a bound" in words_on(done, stored, "--field", "convergence")
    assert "Triangles" in words_on(done, "estimated.h5", "--field", "convergence")


APART = ["--set=analysis.accuracy=0.002", "--set=analysis.max_elements=150"]


def test_a_sweep_never_gives_a_lower_bound_as_the_factor(work):
    printed = work.call("sweep", SLOPE, *APART, "--set=analysis.type=limit-load", "--vary",
                        "analysis.accuracy=0.002,0.2", "-o", "sweep").stdout.splitlines()
    apart, close = csv.DictReader((work / "sweep/summary.csv").read_text().splitlines())
    assert apart["limit_load_factor"] == apart["proven_lower"]
    assert float(close["limit_load_factor"]) == pytest.approx(
        (float(close["proven_lower"]) + float(close["proven_upper"])) / 2)
    assert_rounded_outwards("limit_load_factor proved to lie between # and #", printed[0], apart)
    assert_rounded_outwards(r"limit_load_factor \S+, proved to lie between # and #", printed[1],
                            close)
    lower = re.search(r"between (\S+)", printed[0])[1]
    said = work.call("info", "sweep").stdout
    assert f"at least {lower}" in said and "At 1 of the 2 the bounds stay apart" in said
    work.call("report", "sweep", "-o", "report.html")
    assert f"<td>at least {lower}</td>" in (work / "report.html").read_text()
    assert "bounds apart: at least this" in words_on(work, "sweep")
    assert f"limit, at least {lower}" in words_on(work, "sweep/" + apart["file"], "--field", "path")


def test_a_search_says_that_it_followed_a_lower_bound(work):
    search = ["find", SLOPE, *APART, "--vary"]
    said = work.call(*search, "materials.soil.cohesion=3:9", "--until", "safety_factor=1.1").stdout
    assert said.startswith("The lower bound of safety_factor crosses 1.1")
    # The published factor is 0.99, and the lower bound stays below that.
    said = work.call(*search, "materials.soil.cohesion=2.9:3", "--until", "safety_factor=0.99",
                     status=3).stdout
    assert said.startswith("Undecided: no crossing was seen")
