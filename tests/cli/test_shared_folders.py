"""Sweeps that share a folder: with their shards, with other sweeps, and with their inputs."""

import csv
import os
import signal
import subprocess
import threading
import time

import pytest
from conftest import ROOT, TALIK, Workspace

SCOUR = ROOT / "examples" / "ice-scour" / "table-8-ccore.yaml"  # a point takes a millisecond
DEPTHS = ["--vary", "analysis.depth=1:3:0.01"]
# flock(2) as NFS has it, or as a file system without locks has it.
FLOCK = """
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>
int flock(int file, int kind) {
  errno = getenv("LOCK_ERROR") ? atoi(getenv("LOCK_ERROR")) : EBADF;
  if (getenv("LOCK_ERROR") || (fcntl(file, F_GETFL) & O_ACCMODE) != O_RDWR)
    return -1;
  return syscall(SYS_flock, file, kind);
}
"""


def summary(folder):
    with open(folder / "summary.csv", newline="") as file:
        return list(csv.DictReader(file))


@pytest.fixture(scope="module")
def like_nfs(tmp_path_factory):
    library = Workspace(tmp_path_factory.mktemp("flock")).library("flock", FLOCK)
    return os.environ | {"LD_PRELOAD": str(library)}


@pytest.fixture
def halted(work):
    """Starts a sweep, and stops it once it has some results."""
    started = []

    def start(environment):
        sweep = subprocess.Popen([TALIK, "sweep", SCOUR, *DEPTHS, "-j1", "-o", "out"], text=True,
                                 cwd=work.folder, env=environment, stdout=subprocess.DEVNULL,
                                 stderr=subprocess.PIPE)
        started.append(sweep)
        while not (work / "out/analysis.depth=1.02.h5").exists():
            assert sweep.poll() is None
            time.sleep(0.001)
        sweep.send_signal(signal.SIGSTOP)
        return sweep
    yield start
    for sweep in started:
        sweep.kill()
        sweep.wait()


def test_another_sweep_is_refused_and_a_shard_is_let_in(work, halted, like_nfs):
    first = halted(like_nfs)
    done = work.call("sweep", SCOUR, *DEPTHS, "--set", "analysis.width=7", "-o", "out", status=2,
                     env=like_nfs)
    assert "out: another sweep" in done.stderr
    work.call("sweep", SCOUR, *DEPTHS, "--shard", "1/100", "-o", "out", env=like_nfs)
    first.send_signal(signal.SIGCONT)
    assert (first.communicate()[1], first.returncode) == ("", 0)
    assert len(summary(work / "out")) == 201
    assert not list((work / "out").glob(".talik*"))


def test_a_sweep_waits_a_moment_for_a_killed_one_to_leave(work, halted):
    first = halted(dict(os.environ))
    threading.Timer(0.3, first.kill).start()
    work.call("sweep", SCOUR, "--vary", "analysis.depth=1", "--set", "analysis.width=7", "-o",
              "out")
    assert len(summary(work / "out")) == 1


def test_without_locks_no_row_comes_from_another_sweep(work, halted, like_nfs):
    lockless = like_nfs | {"LOCK_ERROR": "37"}  # ENOLCK
    first = halted(lockless)
    other = work.call("sweep", SCOUR, "--vary", "analysis.depth=1", "--set", "analysis.width=7",
                      "-o", "out", env=lockless)
    assert "has no locks" in other.stderr
    first.send_signal(signal.SIGCONT)
    assert "has replaced this result" in first.communicate()[1] and first.returncode == 1
    assert [row["horizontal_force"] == "" for row in summary(work / "out")[:2]] == [True, False]


def test_no_figure_mixes_two_sweeps(work):
    work.call("sweep", SCOUR, "--vary", "analysis.depth=1,2", "-o", "out")
    work.call("run", SCOUR, "--set", "analysis.depth=2", "--set", "analysis.width=7", "-o",
              "out/analysis.depth=2.h5")  # as a second sweep does that is stopped
    work.refuses(["plot", "out", "--field", "drawing"], "depth=2.h5", "has replaced it")


@pytest.mark.parametrize("form", ["{:.1f}", "{:.2E}"])
def test_a_summary_that_a_spreadsheet_rounded_still_lists_its_results(work, form):
    work.call("sweep", SCOUR, "--vary", "analysis.depth=1,2", "-o", "out")
    rows = summary(work / "out")
    with open(work / "out" / "summary.csv", "w") as file:
        table = csv.DictWriter(file, list(rows[0]))
        table.writeheader()
        table.writerows(row | {"horizontal_force": form.format(float(row["horizontal_force"]))}
                        for row in rows)
    work.call("plot", "out", "--field", "drawing", "-o", "both.png")
    assert (work / "both.png").stat().st_size > 0


@pytest.mark.parametrize("cause", [524, 5])  # as on a Cray; EIO
def test_a_run_keeps_its_answer_whatever_the_lock_says(work, like_nfs, cause):
    work.call("run", work.case(), env=like_nfs | {"LOCK_ERROR": str(cause)})
    assert "4.254" in work.call("info", "case.h5", env=like_nfs | {"LOCK_ERROR": str(cause)}).stdout
    assert (work / "case.xdmf").exists() and not list(work.folder.glob(".talik*"))


def test_a_sweep_takes_a_crays_refusal_for_a_lack_of_locks(work, like_nfs):
    done = work.call("sweep", SCOUR, "--vary", "analysis.depth=1,2", "-o", "out",
                     env=like_nfs | {"LOCK_ERROR": "524"})
    assert "has no locks" in done.stderr and len(summary(work / "out")) == 2


def test_a_lock_that_fails_is_reported(work, like_nfs):
    done = work.call("sweep", SCOUR, *DEPTHS, status=1, env=like_nfs | {"LOCK_ERROR": "5"})
    assert "cannot lock the folder: Input/output error" in done.stderr


@pytest.mark.parametrize("name", ["summary.csv", "command.txt"])
@pytest.mark.parametrize("was_swept", [False, True])
def test_an_input_is_not_overwritten(work, name, was_swept):
    flags = ["--vary", "temperature=-1", "-o", "."]
    if was_swept:
        work.call("sweep", work.case(), *flags)
    if name == "summary.csv":
        given = work.write(name, "T,cohesion\n0,20\n-5,60\n")
        case = work.case(soil="{from: beiyin-clay, cohesion: summary.csv}")
    else:
        case = given = work.write(name, "# for talik sweep " * was_swept + "\n"
                                  + work.case().read_text())
    before = given.read_text()
    work.refuses(["sweep", case, *flags], name, "overwrite")
    assert given.read_text() == before


def test_a_shard_opens_the_case_for_its_own_points_alone(work):
    case = work.case(soil="soil.yaml")
    work.write("soil.yaml", "{from: beiyin-clay}")
    for shard in (1, 2, 3):
        subprocess.run(["strace", "-f", "-e", "trace=openat", "-o", "opened", TALIK, "sweep", case,
                        "--vary", "temperature=-1:-6:-0.001", "--shard", f"{shard}/5000", "-j1"],
                       cwd=work.folder, check=True, capture_output=True)
        assert (work / "opened").read_text().count('soil.yaml"') == (2 if shard == 1 else 1)
    assert len(summary(work / "case-sweep")) == 4


def test_shards_notice_what_has_changed_since_the_others_ran(work):
    case = work.case(soil="soil.yaml")
    soil = work.write("soil.yaml", "{from: beiyin-clay}")

    def rows_after(shard, *flags, status=0):
        work.call("sweep", case, "--vary", "temperature=-1,-2,-20", "--shard", f"{shard}/3", *flags,
                  status=status)
        return [(row["temperature"], row["outcome"][0]) for row in summary(work / "case-sweep")]
    assert rows_after(1) == [("-1", "c")]
    assert rows_after(2) == [("-1", "c"), ("-2", "c")]
    soil.write_text("{from: canal-clay}")
    assert rows_after(2) == [("-2", "c")]
    assert rows_after(1, "--set", "title=Another") == [("-1", "c")]
    rows_after(1)
    (work / "case-sweep/temperature=-2.h5").unlink()
    assert rows_after(3, status=2) == rows_after(1, status=2) == [("-1", "c"), ("-20", "i")]
