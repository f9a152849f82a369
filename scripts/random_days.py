"""Covers every day of seeded slopes, then proves random dates of each one alone.

No date may have an upper bound below `period_lower`, which must lie near the reported factor."""

import argparse
import json
import os
import random
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import h5py  # type: ignore
import numpy as np

Case = dict[str, Any]
ACCURACY = 0.03
KINDS = ("permafrost", "seasonal frost", "seepage", "consolidation", "fill")
SEASON = np.cos(2 * np.pi * (np.arange(12) - 6.2) / 12)


def draw_case(seed: int) -> Case:
    draw = random.Random(seed)
    kind = KINDS[seed % len(KINDS)]
    height = round(draw.uniform(2, 5), 1)
    crest, toe = height, round(height * (1 + draw.uniform(1.8, 3)), 1)
    has_permafrost = kind != "seasonal frost" and (kind != "seepage" or draw.random() < 0.5)
    mean = draw.uniform(-9, -5) if has_permafrost else draw.uniform(3, 7)
    friction = round(draw.uniform(24, 34))
    soil: Case = {
        "unit_weight": 18, "young": 20000, "poisson": 0.3, "friction": friction,
        "thermal": {"conductivity": {"frozen": 2, "thawed": 1.4}, "dry_density": 1400,
                    "water_content": round(draw.uniform(0.15, 0.3), 2)}}
    cohesion = round(draw.uniform(3, 9), 1)
    soil |= draw.choice([
        {"cohesion": f"{cohesion} + 200*frozen"}, {"cohesion": f"{cohesion} + 500*ice"},
        {"cohesion": "80 - 20*T", "friction": friction - 10,
         "thawed": {"cohesion": cohesion, "friction": friction}}])
    case: Case = {
        "geometry": {"surface": [[0, height], [crest, height], [toe, 0], [toe + height, 0]],
                     "base": -4},
        "materials": {"soil": soil},
        "temperature": {"start": "2026-04-01", "duration": 300, "surface": {
            "monthly": np.round(mean + draw.uniform(13, 18) * SEASON, 1).tolist()}},
        "analysis": {"type": "strength-reduction", "accuracy": ACCURACY,
                     "dates": {"worst": True, "deepest_thaw": True}}}
    if kind == "seepage":
        soil["permeability"] = 1e-6
        head = height - 0.2 if has_permafrost else draw.uniform(0.1, 0.4) * height
        case["seepage"] = {"heads": [{"curve": "left", "head": round(head, 2)}]}
    else:
        soil["ru"] = round(draw.uniform(0.1, 0.5), 2)
    if kind == "consolidation":
        soil["consolidation"] = 10 ** draw.uniform(-7.5, -6.5)
    if kind == "fill":
        case["geometry"]["layers"] = [
            {"name": "fill", "bottom": 0,
             "placed": {"date": f"2026-0{draw.randint(5, 8)}-10", "temperature": 5}},
            {"name": "soil"}]
        case["materials"]["fill"] = soil
        case["surcharges"] = [{"from": 0, "to": crest / 2, "pressure": 10}]
    return case


def run(talik: Path, folder: str, case: Case) -> Case:
    Path(folder, "case.yaml").write_text(json.dumps(case))
    done = subprocess.run([talik, "run", "case.yaml", "--json", "--threads", "1", "--factors-only",
                           "-o", "result.h5"], cwd=folder, capture_output=True, text=True)
    if not done.stdout:
        raise RuntimeError(done.stderr.strip())
    answer: Case = json.loads(done.stdout)
    return answer


def judge(talik: Path, seed: int, dates: int) -> tuple[bool, str]:
    """Whether the seed is at fault, and what was found."""
    case = draw_case(seed)
    with tempfile.TemporaryDirectory() as folder:
        try:
            covered = run(talik, folder, case)
            with h5py.File(Path(folder, "result.h5")) as file:
                days = sorted(random.Random(seed).sample(file["history/day"][:].tolist(), dates))
            case["analysis"]["dates"] = days
            run(talik, folder, case)
        except RuntimeError as refusal:
            return True, str(refusal)
        with h5py.File(Path(folder, "result.h5")) as file:
            uppers = np.nan_to_num(file["dates/proven_upper"][:], nan=np.inf)
    factor, floor = covered["safety_factor"], covered["period_lower"]
    found = f"factor {factor:.3f}, every day {floor:.3f}, least upper bound {uppers.min():.3f}"
    if uppers.min() < floor:
        return True, f"{found}: a date is below the floor"
    if floor < factor * (1 - 2 * ACCURACY) * (1 - 1e-9) and factor >= 1:
        return True, f"{found}: the floor is too low"
    return False, found


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("talik", type=Path)
    parser.add_argument("--count", type=int, default=40)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--dates", type=int, default=12, help="of each slope")
    parser.add_argument("--jobs", type=int, default=len(os.sched_getaffinity(0)))
    parser.add_argument("--show", type=int, metavar="SEED", help="print that seed's case")
    options = parser.parse_args()
    if options.show is not None:
        print(json.dumps(draw_case(options.show)))
        return 0
    seeds, faults = range(options.first, options.first + options.count), 0
    with ThreadPoolExecutor(options.jobs) as pool:
        for seed, (is_fault, found) in zip(seeds, pool.map(
                lambda seed: judge(options.talik.resolve(), seed, options.dates), seeds)):
            faults += is_fault
            print(f"{'FAULT' if is_fault else 'ok':5} seed {seed} ({KINDS[seed % len(KINDS)]}): "
                  f"{found}", flush=True)
    print(f"slopes: {len(seeds)}, faults: {faults}")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
