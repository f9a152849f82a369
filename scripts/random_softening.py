"""Follows seeded random slopes that soften or dilate little, and checks that each reaches its peak.

Where flow is associated, the highest step must lie between the proved bounds of the residual and
the peak strengths. The cone programs that prove those share no iteration with the steps.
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
from pathlib import Path
from typing import Any

import h5py  # type: ignore

HEIGHT = 10


def drawn_case(seed: int) -> dict[str, Any]:
    """Of every four slopes, two soften, one dilates little, and one does both."""
    draw = random.Random(seed)
    run = HEIGHT / math.tan(math.radians(draw.uniform(30, 75)))
    cohesion, friction = 10 ** draw.uniform(1.2, 2.5), draw.uniform(5, 28)
    young = cohesion * 10 ** draw.uniform(2.3, 3.3)
    soil: dict[str, Any] = {
        "unit_weight": 20, "young": young, "poisson": draw.uniform(0.25, 0.49),
        "cohesion": cohesion, "friction": friction,
        "model": draw.choice(["drucker-prager", "mohr-coulomb"])}
    softening = {"cohesion": cohesion * draw.uniform(0.1, 0.7),
                 "friction": friction * min(1, draw.uniform(0.6, 1.3)),
                 "slip": 10 ** draw.uniform(-1.3, -0.2), "band_width": draw.uniform(2.5, 4)}
    surface = [[0, 0], [15, 0], [15 + run, HEIGHT], [35 + run, HEIGHT]]
    geometry: dict[str, Any] = {"surface": surface, "base": -HEIGHT}
    analysis: dict[str, Any] = {"type": "gravity-stepping"}
    if seed % 4 != 2:
        soil["softening"] = softening
    if seed % 4 < 2:
        analysis["accuracy"] = 0.03
    else:
        soil["dilation"] = friction * max(0, draw.uniform(-0.3, 0.5))
        geometry["size"] = draw.uniform(1.2, 1.8)
    if seed % 8 == 1:
        analysis["type"] = "strength-reduction"
    return {"geometry": geometry, "materials": {"soil": soil}, "analysis": analysis}


def fault_of(case: dict[str, Any], answer: dict[str, Any], result: Path) -> str:
    if answer["outcome"] != "collapse":
        return f"no peak: {answer['outcome']}"
    if "dilation" in case["materials"]["soil"]:
        return ""
    is_stepped = answer["analysis"] == "gravity-stepping"
    with h5py.File(result) as file:
        highest = file["path/load_factor" if is_stepped else "path/safety_factor"][:].max()
    lower, upper = answer["proven_lower"], answer["proven_upper"]
    if lower is None or upper is None:
        return "a bound is missing"
    if lower <= highest <= upper:
        return ""
    return f"{highest:.4g} is outside {lower:.4g} to {upper:.4g}"


def check(talik: str, seed: int) -> tuple[bool, bool]:
    """Whether the slope passes, and whether its curve is followed to the end."""
    case = drawn_case(seed)
    with tempfile.TemporaryDirectory() as name:
        path, result = Path(name) / "case.yaml", Path(name) / "result.h5"
        path.write_text(json.dumps(case))
        done = subprocess.run([talik, "run", path, "--json", "--threads", "1", "-o", result],
                              capture_output=True, text=True)
        if not done.stdout:
            print(f"seed {seed}: FAULT {done.stderr}", flush=True)
            return False, False
        answer = json.loads(done.stdout)
        fault = fault_of(case, answer, result)
    stalls = any("stalled past" in warning for warning in answer["warnings"])
    peak = answer.get("peak_load_factor") or answer["safety_factor"] or math.nan
    print(f"seed {seed}: peak {peak:.4g}, {answer['elements']} elements, "
          f"{answer['newton_iterations']} iterations{', stalls past the peak' * stalls}"
          f"{' FAULT ' * bool(fault)}{fault}", flush=True)
    return not fault, not stalls


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("talik")
    parser.add_argument("--seeds", type=int, nargs="+", default=range(100))
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    arguments = parser.parse_args()
    with ThreadPoolExecutor(arguments.jobs) as pool:
        verdicts = list(pool.map(lambda seed: check(arguments.talik, seed), arguments.seeds))
    passed = sum(passes for passes, _ in verdicts)
    print(f"{passed} of {len(verdicts)} pass; {sum(not ends for _, ends in verdicts)} stall after "
          "their peak")
    sys.exit(passed < len(verdicts))


if __name__ == "__main__":
    main()
