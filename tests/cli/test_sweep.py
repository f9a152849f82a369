"""Sweeps and searches."""

import csv
import json
import subprocess
import time

import pytest
from conftest import COARSE, COARSE_LIMIT, ROOT, TALIK

GRID = ["--vary", "temperature=-1:-4:1", "--vary", "materials.soil=beiyin-clay,canal-clay"]


def summary(folder):
    with open(folder / "summary.csv", newline="") as file:
        return list(csv.DictReader(file))


@pytest.fixture
def case(work):
    return work.case("temperature: -2", soil="beiyin-clay")


def test_a_grid_gives_what_single_runs_give(work, case):
    work.call("sweep", case, *GRID, "-o", "out")
    rows = summary(work / "out")
    assert list(rows[0])[:11] == [
        "temperature", "materials.soil", "outcome", "limit_load_factor", "load_factor",
        "safety_factor", "estimated_error", "elements", "nodes", "newton_iterations",
        "factorizations"]
    assert [row["temperature"] for row in rows] == [str(-1 - i // 2) for i in range(8)]
    assert float(rows[5]["limit_load_factor"]) == work.limit(
        case, "temperature=-3", "materials.soil=canal-clay")
    assert all((work / "out" / row["file"]).exists() for row in rows)


def test_workers_order_and_shards_change_nothing(work, case):
    work.call("sweep", case, *GRID, "-o", "one", "-j1")
    work.call("sweep", case, "--vary", "temperature=-4,-3,-2,-1", *GRID[2:], "-o", "back", "-j",
              "3")
    assert sorted(summary(work / "back"), key=str) == sorted(summary(work / "one"), key=str)
    for shard in (2, 3, 1):
        work.call("sweep", case, *GRID, "-o", "shards", "--shard", f"{shard}/3")
        assert len(summary(work / "shards")) == {2: 3, 3: 5, 1: 8}[shard]
    assert summary(work / "shards") == summary(work / "one")


def test_a_killed_sweep_resumes(work, case):
    arguments = ["sweep", case, *GRID, "--set", f"mesh={ROOT / 'meshes' / 'slope-1.msh'}"]
    work.call(*arguments, "-o", "whole")
    with subprocess.Popen([TALIK, *arguments, "-j1", "-o", "cut"], cwd=work.folder) as process:
        while len(list((work / "cut").glob("*.h5"))) < 4 and process.poll() is None:
            time.sleep(0.002)
        process.kill()
    done = {path: path.stat().st_mtime_ns for path in (work / "cut").glob("*.h5")}
    assert 4 <= len(done) < 8
    assert f"{8 - len(done)} computed, {len(done)} kept" in work.call(*arguments, "-o",
                                                                      "cut").stdout
    assert all(path.stat().st_mtime_ns == then for path, then in done.items())
    assert summary(work / "cut") == summary(work / "whole")


def test_changed_input_is_noticed(work):
    mesh = work.write("m.msh", COARSE.read_text())
    table = work.write("c.csv", "T,cohesion\n0,20\n-5,60\n")
    soil = work.write("soil.yaml", "{from: beiyin-clay, cohesion: c.csv}")
    case = work.case(mesh="m.msh", soil="soil.yaml")
    arguments = ["sweep", case, "--vary", "temperature=-1,-2"]
    work.call(*arguments)
    edits = [(case, "mesh:", "# a remark\nmesh:", 0),
             (case, "mesh:", "monitor: [30, 40]\nmesh:", 2),
             (soil, "beiyin", "canal", 2), (table, "60", "61", 2),
             (mesh, "\n35 40 0\n", "\n35 40.1 0\n", 2)]
    for path, old, new, recomputed in edits:
        path.write_text(path.read_text().replace(old, new))
        assert f"{recomputed} computed" in work.call(*arguments).stdout
    next((work / "case-sweep").glob("*.h5")).write_bytes(b"\x89HDF cut off")
    assert "1 computed, 1 kept" in work.call(*arguments).stdout


def test_one_failed_point_does_not_stop_the_rest(work, case):
    done = work.call("sweep", case, "--vary", "temperature=-20,-2", "--vary",
                     "analysis.max_iterations=2,100", "-o", "out", status=2)
    rows = summary(work / "out")
    assert [row["outcome"] for row in rows] == ["invalid", "invalid", "undecided", "collapse"]
    assert "-8 to 0" in rows[0]["message"] and "-8 to 0" in done.stderr
    assert rows[2]["limit_load_factor"] == ""
    work.refuses(["sweep", case, "--vary", "temprature=-1,-2", "-o", "out"], "'temperature'")
    assert summary(work / "out") == rows


@pytest.mark.parametrize("count", [5, 6])
def test_warnings_that_are_left_out_are_mentioned(work, count):
    said = work.call("sweep", work.case(), "--vary", f"materials.soil.young=1:{count}:1").stderr
    assert ("there are more warnings" in said) == (count == 6)


def test_values_with_units_brackets_and_formulas_stay_whole(work, case):
    work.call("sweep", case, "--vary", "temperature=28:30:2 degF", "--vary",
              "monitor=[35, 40],[30, 40]", "--vary", "title==1+1 ../x", "-o", "out")
    rows = summary(work / "out")
    assert [(row["temperature"], row["monitor"]) for row in rows[1:3]] == [
        ("28 degF", "[30, 40]"), ("30 degF", "[35, 40]")]
    assert rows[0]["title"] == "'=1+1 ../x"
    assert len(list((work / "out").glob("*.h5"))) == 4


@pytest.mark.parametrize("flags, words", [
    ([], ["nothing is varied"]),
    (["--vary", "temperature=-1:-4"], ["START:STOP:STEP"]),
    (["--vary", "temperature=-1:-4:0"], ["not zero"]),
    (["--vary", "temperature=-1,,-2"], ["empty"]),
    (["--vary", "temperature=0:-1:1e-12"], ["limit"]),
    (["--vary", "a=1:1000:1", "--vary", "b=1:1000:1"], ["limit"]),
    (["--vary", "temperature=-1", "--vary", "temperature=-2"], ["twice"]),
    (["--vary", "temperature=-1", "--shard", "4/3"], ["I/N"]),
])
def test_wrong_sweeps(work, case, flags, words):
    work.refuses(["sweep", case, *flags], *words)


def find(work, case, vary, until, status=0):
    done = work.call("find", case, "--vary", vary, "--until", until, "--json", status=status)
    return json.loads(done.stdout)


def test_find_gives_the_crossing(work, case):
    found = find(work, case, "temperature=-8:0", "limit_load_factor=3")
    assert found["outcome"] == "found"
    assert work.limit(case, f"temperature={found['value']}") == pytest.approx(3, rel=1e-4)
    found = find(work, work.case(), "materials.soil.cohesion=0:0.1 MPa", "limit_load_factor=1")
    assert found["value"] == pytest.approx(0.05 / COARSE_LIMIT, rel=2e-4)


def test_find_passes_through_unbounded_runs(work):
    found = find(work, work.case(), "materials.soil.friction=0:80", "limit_load_factor=100")
    assert found["limit_load_factor"] == pytest.approx(100, rel=1e-3)


def test_find_says_what_is_not_a_plain_crossing(work, case):
    none = find(work, case, "temperature=-8:0", "limit_load_factor=1")
    assert (none["outcome"], none["value"]) == ("no-crossing", None)
    work.refuses(["find", case, "--vary", "temperature=-8:0", "--until", "safety_factor=1"],
                 "no such number", "limit_load_factor")
    case = work.case(soil="{from: unfrozen-benchmark, thawed: {cohesion: 5}}")
    jump = find(work, case, "temperature=-3:2", "limit_load_factor=1")
    assert jump["outcome"] == "jump" and jump["value"] == pytest.approx(0, abs=1e-4)
    case = work.case(soil="{from: unfrozen-benchmark, cohesion: 5 + 9*(T + 2)^2}")
    assert "2 crossings" in find(work, case, "temperature=-4:0",
                                 "limit_load_factor=1")["warnings"][0]
    case = work.case("analysis: {max_iterations: 2}")
    assert find(work, case, "temperature=-4:0", "limit_load_factor=1", status=3)["value"] is None
