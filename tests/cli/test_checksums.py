"""Damage to a result is noticed wherever it lies."""

import subprocess
import sys
from pathlib import Path

import h5py
import pytest
from conftest import PATIENCE, TALIK

# Prints each block whose loss goes unnoticed although it changes what is read.
PROBE = """
import pathlib, sys, talik
def contents(path):
    result = talik.read(path)
    return (repr(dict(result)), result.summary, result.warnings,
            [(name, result.array(name).tobytes()) for name in result.datasets],
            [(name, result.text(name)) for name in result.documents])
sound, damaged = pathlib.Path("result.h5").read_bytes(), pathlib.Path("damaged.h5")
expected, noticed = contents("result.h5"), 0
for start in range(0, len(sound), 4096):
    block = sound[start:start + 4096]
    damaged.write_bytes(sound[:start] + bytes(len(block)) + sound[start + len(block):])
    try:
        assert contents(damaged) == expected, start
    except talik.InputError:
        noticed += 1
assert noticed > 0.8 * len(sound) / 4096
"""


def test_zeros_in_any_block_are_noticed(work):
    work.run(work.case(f"title: {'a long title ' * 1000}"))
    subprocess.run([sys.executable, "-c", PROBE], cwd=work.folder, check=True, timeout=PATIENCE,
                   env={"PYTHONPATH": str(Path(TALIK).parent / "python")})


@pytest.mark.parametrize("old, new", [(b"cohesion: 50", b"cohesion: 90"),
                                      (b"limit-load\0", b"limit-lead\0")])
def test_one_changed_letter_is_noticed(work, old, new):
    work.run(work.case())
    work.write("damaged.h5", (work / "result.h5").read_bytes().replace(old, new))
    work.refuses(["info", "damaged.h5"], "damaged.h5", "damaged")


def test_h5py_and_a_sweep_notice_damaged_numbers(work):
    sweep = ["sweep", work.case(), "--vary", "temperature=-1", "-o", "out"]
    work.call(*sweep)
    path = work / "out/temperature=-1.h5"
    with h5py.File(path) as file:
        some = file["final/stress"][100].tobytes()
    path.write_bytes(path.read_bytes().replace(some, bytes(len(some))))
    with h5py.File(path) as file, pytest.raises(OSError):
        file["final/stress"][:]
    assert "1 computed" in work.call(*sweep).stdout
