"""Runs the same cases on Debian's three builds of OpenBLAS, which must all give one answer.

The builds are unpacked under BUILD/openblas and chosen by LD_LIBRARY_PATH, so the system's own
stays as it is. Each case is run by the command, and by two threads of a Python host.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILDS = {"serial": 0, "pthread": 1, "openmp": 2}  # as openblas_get_parallel() numbers them
STEPPED = ROOT / "examples" / "benchmark-stepping.yaml"
# Only a tangent that is not symmetric goes through UMFPACK, and so through BLAS.
CASES: dict[str, dict[str, object]] = {
    "the stepped benchmark": {},
    "the same, coarse and less dilatant": {
        "mesh": str(ROOT / "meshes" / "slope-0.msh"), "materials.soil.dilation": 10,
        "analysis.increment": 0.5, "analysis.max_settlement": 0.5}}
KEYS = ("outcome", "limit_load_factor", "load_factor", "settlement", "newton_iterations")
PATIENCE = 120  # seconds; a run that takes longer hangs
HOST = """
import ctypes, json, sys, talik
from concurrent.futures import ThreadPoolExecutor
case, changes, keys, runs, build = json.loads(sys.argv[1])
assert ctypes.CDLL("libopenblas.so.0").openblas_get_parallel() == build, "another build is loaded"
with ThreadPoolExecutor(2) as pool:
    results = pool.map(lambda _: talik.run(case, set=changes), range(runs))
    print(json.dumps([[result[key] for key in keys] for result in results]))
"""


def unpacked(folder: Path, build: str) -> Path:
    if not (folder / build).exists():
        folder.mkdir(parents=True, exist_ok=True)
        subprocess.run(["apt-get", "download", "-qq", f"libopenblas0-{build}"], cwd=folder,
                       check=True)
        package = next(folder.glob(f"libopenblas0-{build}_*.deb"))
        subprocess.run(["dpkg", "-x", package, folder / build], check=True)
        package.unlink()
    return next((folder / build).rglob("libopenblas.so.0")).parent


def answers(built: Path, build: str, changes: dict[str, object], runs: int) -> list[str]:
    environment = os.environ | {"LD_LIBRARY_PATH": str(unpacked(built / "openblas", build)),
                                "PYTHONPATH": str(built / "python")}
    with tempfile.TemporaryDirectory() as folder:
        def output_of(command: list[str], seconds: float) -> str:
            return subprocess.run(command, cwd=folder, env=environment, timeout=seconds,
                                  stdout=subprocess.PIPE, text=True).stdout

        command = [str(built / "talik"), "run", str(STEPPED), "--json",
                   *(f"--set={key}={value}" for key, value in changes.items())]
        results = [json.loads(output_of(command, PATIENCE)) for _ in range(runs)]
        task = json.dumps([str(STEPPED), changes, KEYS, runs, BUILDS[build]])
        hosted = json.loads(output_of([sys.executable, "-c", HOST, task], PATIENCE + 2 * runs))
    rows = [[result[key] for key in KEYS] for result in results] + hosted
    return [json.dumps(row) for row in rows]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path)
    parser.add_argument("--runs", type=int, default=100, help="of the command, and of the host")
    options = parser.parse_args()
    failures = 0
    for name, changes in CASES.items():
        print(name)
        distinct: set[str] = set()
        for build in BUILDS:
            found = Counter(answers(options.build.resolve(), build, changes, options.runs))
            distinct |= set(found)
            for answer, count in found.items():
                print(f"  {build:8} {count:4} times {answer}", flush=True)
        failures += len(distinct) != 1 or "undecided" in distinct.pop()
    print(f"{len(CASES) - failures} passed, {failures} failed")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
