"""Checks the limit load against plain stepping on seeded random slopes.

The two share no iteration: one solves a cone program for the collapse stresses, the other follows
the elastoplastic path with Newton's method until the load has stopped rising.
"""

import argparse
import json
import math
import os
import random
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

GEOMETRY = Path(__file__).resolve().parent.parent / "meshes" / "plain-slope.geo"
AGREEMENT = 0.003


@dataclass(frozen=True)
class Slope:
    seed: int
    angle: float
    friction: float
    poisson: float
    cohesion: float
    young: float
    size: float

    @staticmethod
    def drawn(seed: int) -> "Slope":
        draw = random.Random(seed)
        return Slope(
            seed,
            angle=min(90, draw.uniform(20, 95)),
            friction=max(0, draw.uniform(-4, 45)),
            poisson=min(0.499, draw.uniform(0.1, 0.56)),
            cohesion=10 ** draw.uniform(0, 3),
            young=10 ** draw.uniform(3, 6),
            size=draw.uniform(0.8, 1.4),
        )


@dataclass(frozen=True)
class Verdict:
    slope: Slope
    outcome: str
    disagreement: float
    factorizations: int
    fault: str = ""


def write_case(slope: Slope, folder: Path) -> Path:
    mesh = folder / "slope.msh"
    subprocess.run(
        ["gmsh", str(GEOMETRY), "-setnumber", "angle", str(slope.angle), "-setnumber", "size",
         str(slope.size), "-o", str(mesh), "-save"],
        check=True, capture_output=True)
    soil = {"unit_weight": 20, "young": slope.young, "poisson": slope.poisson,
            "cohesion": slope.cohesion, "friction": slope.friction}
    case = folder / "slope.yaml"
    case.write_text(json.dumps({"mesh": mesh.name, "materials": {"soil": soil}}))
    return case


def run(talik: Path, case: Path, **settings: object) -> dict[str, Any]:
    command = [str(talik), "run", str(case), "--json", "--threads", "1", "-o",
               str(case.with_suffix(".h5"))]
    for key, value in settings.items():
        command += ["--set", f"analysis.{key}={value}"]
    answer: dict[str, Any] = json.loads(subprocess.run(command, capture_output=True).stdout)
    return answer


def check(talik: Path, slope: Slope) -> Verdict:
    with tempfile.TemporaryDirectory() as folder:
        case = write_case(slope, Path(folder))
        limit = run(talik, case)

        def verdict(disagreement: float, fault: str) -> Verdict:
            return Verdict(slope, limit["outcome"], disagreement, limit["factorizations"], fault)

        if limit["outcome"] not in ("collapse", "unbounded") or limit["settlement"] is None:
            return verdict(math.nan, f"{limit['outcome']} {limit['warnings']}")
        # Ten times the settlement must add almost no load, or nearly ten times as much.
        cap, before = 10 * abs(limit["settlement"]), math.nan
        for _ in range(5):
            stepped = run(talik, case, type="gravity-stepping", max_settlement=cap)
            load = stepped["load_factor"]
            if load is None:
                return verdict(math.nan, f"stepping to {cap:.3g} m is {stepped['outcome']}")
            if limit["outcome"] == "unbounded" and load > 5 * before:
                return verdict(0, "")
            if limit["outcome"] == "collapse" and load < (1 + AGREEMENT) * before:
                disagreement = load / limit["limit_load_factor"] - 1
                return verdict(disagreement, "" if abs(disagreement) < AGREEMENT else "disagrees")
            cap, before = 10 * cap, load
        return verdict(math.nan, "stepping found no plateau")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("talik", type=Path)
    parser.add_argument("--count", type=int, default=300)
    parser.add_argument("--first-seed", type=int, default=1)
    options = parser.parse_args()
    slopes = [Slope.drawn(options.first_seed + i) for i in range(options.count)]
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        verdicts = list(pool.map(lambda slope: check(options.talik.resolve(), slope), slopes))
    faults = [verdict for verdict in verdicts if verdict.fault]
    for verdict in faults:
        print(f"{verdict.fault} ({verdict.disagreement:+.2%}): {verdict.slope}")
    for outcome in sorted({verdict.outcome for verdict in verdicts}):
        print(f"{outcome}: {sum(verdict.outcome == outcome for verdict in verdicts)}")
    sound = [abs(verdict.disagreement) for verdict in verdicts if not verdict.fault]
    work = sorted(verdict.factorizations for verdict in verdicts)
    print(f"largest disagreement with stepping: {max(sound, default=math.nan):.3%}")
    print(f"factorisations of a limit-load run: median {work[len(work) // 2]}, most {work[-1]}")
    print(f"faults: {len(faults)}")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
