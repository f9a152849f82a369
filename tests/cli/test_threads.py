"""The library's threads, and a host's, under ThreadSanitizer."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest
from conftest import PATIENCE, TALIK

PROGRAM = Path(TALIK).parent / "threads" / "tests" / "threads"
GROUND = """geometry: {surface: [[0, 3], [3, 3], [8, 0], [11, 0]], bedrock: -1, size: 3}
materials:
  silt:
    variables: {cold: 'max(0, -T)'}
    unit_weight: 18 + 0.1*depth
    young: 5 + 20*cold MPa
    poisson: 0.3
    cohesion: 6 + 40*cold^0.7 + 30*frozen
    friction: [[-20, 20], [20, 14]]
    permeability: 1e-6*exp(-depth/9)
    thermal: {conductivity: 2, dry_density: 1500, water_content: 0.2,
              unfrozen_water: 0.1*(-T)^-0.5}
    creep: {coefficient: 1e-9*exp(T/9), stress_exponent: 2, time_exponent: 1, stress_unit: kPa,
            time_unit: day}
"""
PROOF = "temperature: -1\nanalysis: {type: strength-reduction, accuracy: 0.1, max_elements: 100}"
STEPPING = "temperature: 1\nanalysis: {type: gravity-stepping}"
CREEP = "temperature: -1\nanalysis: {type: creep, duration: 1 year}"
DATES = """temperature: {initial: -1, surface: 8, duration: 4000, max_step: 500}
seepage: {heads: [{curve: left, head: 3}]}
analysis: {type: strength-reduction, dates: [500, 1000, 4000]}
"""


def without_randomisation():
    """A container may forbid it."""
    prefix = ["setarch", "-R"]
    works = shutil.which("setarch") and subprocess.run([*prefix, "true"]).returncode == 0
    return prefix if works else []


def watched(work, *arguments, program=PROGRAM):
    """Older sanitizers fail before `main` at most random addresses, so they are tried again."""
    command = [*without_randomisation(), program, *map(str, arguments)]
    for _ in range(500):
        done = subprocess.run(command, cwd=work.folder, text=True, capture_output=True,
                              env=os.environ | {"TSAN_OPTIONS": "halt_on_error=1"},
                              timeout=PATIENCE)
        if done.stdout.startswith("started"):
            return done
    pytest.fail(f"ThreadSanitizer cannot start. Lower vm.mmap_rnd_bits to 28.\n{done.stderr}")


@pytest.mark.parametrize("keys, hosts, threads", [
    (PROOF, 1, 2), (STEPPING, 1, 2), (CREEP, 1, 2), (DATES, 1, 3), (PROOF, 2, 1), (DATES, 2, 2)],
    ids=["team-proof", "team-stepping", "team-creep", "pool", "hosts", "hosts-with-pools"])
def test_threads_do_not_race_and_give_the_commands_answer(work, keys, hosts, threads):
    case = work.write("case.yaml", GROUND + keys)
    done = watched(work, hosts, threads, case)
    assert (done.returncode, done.stderr) == (0, "")
    answers = [float(line) for line in done.stdout.splitlines()[1:]]
    alone = work.run(case)
    assert answers == [answers[0]] * hosts
    assert answers[0] == pytest.approx(alone[alone["main_output"]],
                                       rel=1e-3 + (alone["estimated_error"] or 0))


@pytest.mark.skipif(len(os.sched_getaffinity(0)) < 2, reason="a team needs two cores")
def test_a_planted_race_is_noticed(work):
    done = watched(work)
    assert done.returncode != 0 and "ThreadSanitizer: data race" in done.stderr


def test_a_start_at_an_unlucky_address_is_tried_again(work):
    unlucky = work.write("unlucky", "#!/bin/sh\nmkdir tried && exit 66\necho started\n")
    unlucky.chmod(0o755)
    assert watched(work, program=unlucky).returncode == 0
