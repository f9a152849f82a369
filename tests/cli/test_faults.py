"""Kills, full disks, viewers and rivals never damage a result."""

import os
import pty
import resource
import signal
import subprocess
import time

import h5py
import meshio
import numpy as np
import pytest
from conftest import COARSE, COARSE_LIMIT, ROOT, TALIK

FINER = ROOT / "meshes" / "slope-1.msh"
ENDLESS = "analysis: {type: gravity-stepping, increment: 1e-5}"


def start(work, *flags, **options):
    return subprocess.Popen([TALIK, "run", "case.yaml", "-o", "result.h5", *flags], cwd=work.folder,
                            stdout=subprocess.DEVNULL, **options)


def whole_result(path):
    with h5py.File(path) as file:
        assert np.isfinite(file["final/stress"][:]).all()
        assert len(file["nodal/displacement"]) == file.attrs["nodes"]
        return dict(file.attrs)


def test_a_kill_at_any_moment_leaves_a_whole_result(work):
    began = time.perf_counter()
    work.run(work.case())
    seconds = time.perf_counter() - began
    for moment in np.linspace(0.4, 1.2, 25):
        with start(work, "--set", f"title={moment}") as process:
            time.sleep(moment * seconds)
            process.kill()
        assert whole_result(work / "result.h5")["outcome"] == "collapse"
    assert [path.name for path in work.folder.glob("*.h5")] == ["result.h5"]


@pytest.mark.parametrize("room", [0, 1000, 100000])
def test_a_full_disk_is_reported_and_the_earlier_result_stays(work, room):
    work.run(work.case())
    before = {path: path.read_bytes() for path in work.folder.iterdir()}
    done = work.call("run", "case.yaml", "--set", f"mesh={FINER}", "-o", "result.h5", status=1,
                     preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)))
    assert "cannot write" in done.stderr and "free space" in done.stderr
    assert {path: path.read_bytes() for path in work.folder.iterdir()} == before


def test_a_viewer_keeps_its_result_while_a_new_one_is_written(work):
    work.run(work.case())
    with h5py.File(work / "result.h5", "r+") as viewed:
        assert work.run("case.yaml", f"mesh={FINER}")["elements"] == 768
        assert viewed["final/stress"][:].shape[0] == 192
    assert whole_result(work / "result.h5")["elements"] == 768


def test_rival_runs_leave_one_result_with_its_own_companion(work):
    work.case()
    for _ in range(3):
        rivals = [start(work, "--set", f"analysis.integration={order}", "--set", f"mesh={mesh}")
                  for order, mesh in [(2, FINER), (3, COARSE), (2, COARSE), (3, FINER)]]
        assert [rival.wait() for rival in rivals] == [0] * 4
        nodes = whole_result(work / "result.h5")["nodes"]
        assert len(meshio.read(work / "result.xdmf").points) == nodes
        assert f'Dimensions="{nodes} 2"' in (work / "result.xdmf").read_text()
    assert len(list(work.folder.iterdir())) == 3


@pytest.mark.parametrize("has_earlier", [False, True])
def test_ctrl_c_saves_the_converged_steps_as_incomplete(work, has_earlier):
    if has_earlier:
        work.run(work.case())
    work.case(ENDLESS)
    ours, theirs = pty.openpty()
    with start(work, stderr=theirs) as process:
        os.close(theirs)
        while b"gravity stepping" not in os.read(ours, 4096):
            pass
        process.send_signal(signal.SIGINT)
    os.close(ours)
    assert process.returncode == -signal.SIGINT
    saved = work / ("result.incomplete.h5" if has_earlier else "result.h5")
    answer = whole_result(saved)
    assert answer["outcome"] == "incomplete" and np.isnan(answer["limit_load_factor"])
    with h5py.File(saved) as file:
        assert file["path/load_factor"][1] == pytest.approx(1e-5)
    if has_earlier:
        assert whole_result(work / "result.h5")["outcome"] == "collapse"


def test_an_unwritable_output_is_reported_before_the_solve(work):
    # The solve would refuse this increment, so the path must have been looked at first.
    case = work.case("analysis: {type: gravity-stepping, increment: 1e-9}")
    work.refuses(["run", case, "-o", "case.yaml/result.h5"], "cannot write")
    work.refuses(["sweep", case, "--vary", "temperature=-1", "-o", "case.yaml/out"],
                 "cannot create")


@pytest.mark.parametrize("name", ["m.msh", "soil.yaml", "hole.csv", "link.h5"])
def test_an_output_that_is_an_input_is_refused(work, name):
    work.write("m.msh", COARSE.read_bytes())
    work.write("soil.yaml", "from: beiyin-clay")
    work.write("hole.csv", "0,-1\n5,-2\n")
    (work / "link.h5").symlink_to("m.msh")
    before = (work / name).read_bytes()
    case = work.case("temperature: {profile: hole.csv}", mesh="m.msh", soil="soil.yaml")
    work.refuses(["run", case, "-o", name], "overwrite")
    assert (work / name).read_bytes() == before


def test_the_slurm_script_hands_its_arguments_on_as_text(work):
    sbatch = work.write("bin/sbatch", '#!/bin/bash\nwhile [[ $1 != *.sh ]]; do shift; done\n'
                        'SLURM_ARRAY_TASK_ID=1 SLURM_CPUS_PER_TASK=1 "$@" >&2 && echo 1\n')
    sbatch.chmod(0o755)
    title = "$(touch ran) `touch ran`; it's"
    subprocess.run([ROOT / "scripts" / "slurm-sweep.sh", "1", work.case(), "--vary",
                    f"title={title}", "-o", "out"], cwd=work.folder, check=True,
                   capture_output=True,
                   env=os.environ | {"PATH": f"{sbatch.parent}:{os.environ['PATH']}",
                                     "TALIK": TALIK})
    again = subprocess.run(["bash", "-c", f'talik() {{ "{TALIK}" "$@"; }}; . out/command.txt'],
                           cwd=work.folder, check=True, capture_output=True, text=True)
    assert "0 computed, 1 kept" in again.stdout and not (work / "ran").exists()
    answer = whole_result(next((work / "out").glob("*.h5")))
    assert answer["title"] == title
    assert answer["limit_load_factor"] == pytest.approx(COARSE_LIMIT, rel=2e-4)
