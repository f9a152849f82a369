"""Results and cases of each release open, whole, and give the answers stored with them."""

import csv
import json
import os
import re
import shutil
import subprocess
import sys

import h5py
import numpy as np
import pytest
from conftest import ROOT

STORED = ROOT / "tests" / "stored"
each_result = pytest.mark.parametrize("stored", sorted(STORED.glob("*/*.h5")),
                                      ids=lambda path: f"{path.parent.name}/{path.stem}")


def printed(stored):
    return json.loads(stored.with_suffix(".json").read_text())


def datasets(path):
    found = {}
    with h5py.File(path) as file:
        file.visititems(lambda name, item: found.update(
            {name: len(item.shape)} if isinstance(item, h5py.Dataset) else {}))
    return found


def assert_same_answer(now, then):
    """A solver may land anywhere in its bracket of 0.1%, and each run within its stated error."""
    assert set(then) <= set(now)
    assert now["outcome"] == then["outcome"]
    output = then["main_output"]
    errors = sum(run["estimated_error"] or 0 for run in (then, now) if then["estimated_error"])
    assert now[output] == pytest.approx(then[output], rel=1e-3 + errors)
    if then.get("proven_upper"):
        assert now["proven_lower"] <= then["proven_upper"]
        assert then["proven_lower"] <= now["proven_upper"]


def test_the_format_that_is_written_has_stored_results(work):
    version = work.run(work.case())["format_version"]
    assert list((STORED / f"format-{version}").glob("*.h5"))


@each_result
def test_a_stored_result_gives_every_key_that_it_printed(work, stored):
    keys = json.loads(work.call("info", stored, "--json").stdout)
    assert {name: keys[name] for name in printed(stored)} == printed(stored)


@each_result
def test_a_stored_result_makes_a_report_with_figures(work, stored):
    work.call("report", stored, "-o", "report.html")
    assert "<img" in (work / "report.html").read_text()


@each_result
def test_a_stored_result_runs_again_without_its_files(work, stored):
    shutil.copy(stored, work / "old.h5")
    assert_same_answer(work.run("old.h5"), printed(stored))
    assert datasets(stored).items() <= datasets(work / "result.h5").items()


@each_result
def test_a_stored_case_gives_its_answer(work, stored):
    assert_same_answer(work.run(stored.with_suffix(".yaml")), printed(stored))


def test_a_stored_path_is_exported_as_it_is(work):
    stored = STORED / "format-1" / "stepping.h5"
    rows = work.call("info", stored, "--field", "path").stdout.splitlines()[1:]
    with h5py.File(stored) as file:
        path = np.column_stack([file["path/load_factor"], file["path/settlement"]])
    assert np.loadtxt(rows, delimiter=",")[:, :2] == pytest.approx(path)


@pytest.mark.parametrize("name", ["proved-load", "proved-safety"])
def test_a_stored_proof_still_passes_the_outside_check(name):
    done = subprocess.run([sys.executable, ROOT / "scripts/check_proof.py",
                           STORED / "release-19c29f8" / f"{name}.h5"], capture_output=True)
    assert done.returncode == 0, done.stdout


@pytest.mark.parametrize("release, key", [("format-1", "analysis.depth"),
                                          ("release-19c29f8", "seepage.heads.0.head")])
def test_a_stored_sweep_is_reported(work, release, key):
    work.call("report", STORED / release / "sweep", "-o", "report.html")
    page = (work / "report.html").read_text()
    assert key in page and "<img" in page


def test_a_sweep_of_an_earlier_release_is_computed_again_and_says_so(work):
    def rows():
        return list(csv.DictReader((work / "sweep/summary.csv").read_text().splitlines()))
    shutil.copytree(STORED / "release-19c29f8/sweep", work / "sweep")
    shutil.copy(STORED / "release-19c29f8/seepage.yaml", work.folder)
    command, before = (work / "sweep/command.txt").read_text().split()[1:], rows()
    work.call(*command, "--shard", "1/2")
    assert len(rows()) == 1  # the other shard's old answer is not mixed in
    shutil.copytree(STORED / "release-19c29f8/sweep", work / "sweep", dirs_exist_ok=True)
    first, second = work.call(*command), work.call(*command)
    assert "2 computed, 0 kept" in first.stdout
    assert "2 of the results came from another version or build" in first.stderr
    assert "0 computed, 2 kept" in second.stdout and second.stderr == ""
    assert set(before[0]) <= set(rows()[0])
    changed = work.call(*command, "--set", "materials.soil.permeability=1e-5")
    assert "2 computed" in changed.stdout and changed.stderr == ""


def test_the_code_hash_follows_the_sources_and_the_materials_without_git(work):
    built = work.run(work.case())["code_hash"]
    for name in ("src", "include", "materials", "scripts"):
        shutil.copytree(ROOT / name, work / name)
    shutil.copy(ROOT / "Makefile", work.folder)
    holder, other = "build/objects/src/base/code_hash.o", "build/objects/src/base/median.o"

    def make():
        said = subprocess.check_output(["make", "BUILD=build", holder, other], cwd=work.folder,
                                       text=True, env={"PATH": os.environ["PATH"]})
        found = (work / "build/code-hash").read_text().strip()
        assert found.encode() in (work / holder).read_bytes()
        return found, re.findall(r"CC +(\S+)", said)
    hashes = {make()[0]}
    assert make() == (built, [])
    for name in ("src/solvers/bounds/proof_check.c", "src/base/team.h", "materials/ice.yaml"):
        work.write(name, (work / name).read_text() + "\n")
        found, compiled = make()
        assert found not in hashes and compiled == ["src/base/code_hash.c"]
        hashes.add(found)
