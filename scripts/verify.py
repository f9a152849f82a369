"""Recomputes the verification cases and prints them beside their published values."""

import json
import math
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

CASES = Path(__file__).resolve().parent.parent / "examples" / "verification"
ASSOCIATED = "materials.soil.dilation=20"


@dataclass(frozen=True)
class Check:
    name: str
    source: str
    published: float
    accepted: tuple[float, float]
    case: str
    settings: tuple[str, ...] = ()
    exact: float = math.nan  # then the error must also be within twice the estimate


def around(value: float, below: float, above: float) -> tuple[float, float]:
    return value * (1 - below), value * (1 + above)


def log_spiral(angle: float, friction: float, number: float) -> Check:
    toe = round(10 / math.tan(math.radians(angle)), 6)
    return Check(f"{angle}° slope, φ = {friction}°: γH/c", "log-spiral bound", number,
                 around(number, 0.03, 0.01), "log-spiral",
                 (f"geometry.surface.2.0={toe}", f"materials.soil.friction={friction}"))


def prandtl(friction: float) -> Check:
    phi = math.radians(friction)
    nq = math.exp(math.pi * math.tan(phi)) * math.tan(math.pi / 4 + phi / 2) ** 2
    nc = (nq - 1) / math.tan(phi) if friction else 2 + math.pi
    return Check(f"strip footing, φ = {friction}°: Nc", "Prandtl", nc, around(nc, 0.01, 0.01),
                 "strip-footing", (f"materials.soil.friction={friction}",), nc)


def drawdown(below_crest: float, published: float) -> Check:
    return Check(f"example 5, water {below_crest} m below the crest", "Griffiths and Lane (1999)",
                 published, around(published, 0.05, 0.05), "griffiths-lane-5",
                 (f"water_table={10 - below_crest}",))


SAND = math.tan(math.radians(35)) / 0.5
CHECKS = [
    Check("45° slope at its limit", "log-spiral bound", 1, (0.98, 1.01), "slope-at-its-limit"),
    Check("example 1, ψ = 0", "Griffiths and Lane (1999)", 1.4, (1.33, 1.41), "griffiths-lane-1"),
    Check("example 1, ψ = φ", "Bishop and Morgenstern's charts", 1.38, (1.33, 1.41),
          "griffiths-lane-1", (ASSOCIATED,)),
    drawdown(0, 1.85), drawdown(7, 1.3), drawdown(10, 1.4),
    Check("ACADS 1(a)", "ACADS referee", 1, (0.96, 1.01), "acads-1a"),
    Check("ACADS 1(c)", "ACADS referee", 1.39, (1.33, 1.41), "acads-1c"),
    Check("ACADS 1(d)", "ACADS referee", 1, (0.95, 1.02), "acads-1d"),
    log_spiral(90, 0, 3.831), log_spiral(90, 30, 6.687), log_spiral(75, 10, 5.799),
    log_spiral(45, 20, 16.161), log_spiral(30, 15, 21.69),
    prandtl(0), prandtl(20),
    Check("long cohesionless slope", "tan φ / tan β", SAND, around(SAND, 0.02, 0.02),
          "long-sand-slope", (), SAND),
    Check("smooth passive wall, kN/m", "Rankine", 30, around(30, 0.01, 0.01), "passive-wall", (),
          30),
]


def compute(talik: Path, check: Check) -> dict[str, Any]:
    flags = [part for setting in check.settings for part in ("--set", setting)]
    with tempfile.TemporaryDirectory() as folder:
        done = subprocess.run([str(talik), "run", str(CASES / f"{check.case}.yaml"), "--json",
                               "--threads", "1", "-o", f"{folder}/result.h5", *flags],
                              capture_output=True, check=True)
    answer: dict[str, Any] = json.loads(done.stdout)
    return answer


def main() -> int:
    talik, faults = Path(sys.argv[1]).resolve(), 0
    print("| case | source | published | accepted | talik | estimated error | true error | |")
    print("| --- " * 8 + "|")
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        for check, answer in zip(CHECKS, pool.map(lambda check: compute(talik, check), CHECKS)):
            ours, estimate = answer[answer["main_output"]], answer["estimated_error"]
            error = abs(ours / check.exact - 1)
            holds = check.accepted[0] <= ours <= check.accepted[1] and not error > 2 * estimate
            faults += not holds
            print(f"| {check.name} | {check.source} | {check.published:#.4g} | "
                  f"{check.accepted[0]:#.4g} to {check.accepted[1]:#.4g} | {ours:#.4g} | "
                  f"{estimate:.2%} | {'' if math.isnan(error) else f'{error:.2%}'} | "
                  f"{'ok' if holds else 'FAILS'} |", flush=True)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
