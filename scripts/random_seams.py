"""Proves seeded weak seams twice, as a law and as a layer. The two intervals must meet."""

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

Case = dict[str, Any]
ACCURACY = 0.02
ELASTIC = {"young": 30000, "poisson": 0.3}
FORMS = ("level", "dipping", "depth", "abs", "variable", "temperature")


def draw_twins(seed: int) -> tuple[Case, Case]:
    """One ground, as a law and as layers. The seam is from 3 mm to 0.5 m thick."""
    draw = random.Random(seed)
    form = FORMS[seed % len(FORMS)]
    height = round(draw.uniform(5, 15), 1)
    toe = round(height * (1.5 + draw.uniform(1, 2.5)), 1)
    width = toe + 1.5 * height
    surface = [[0, height], [1.5 * height, height], [toe, 0], [width, 0]]
    strong = {"cohesion": round(draw.uniform(1.5, 4) * height), "unit_weight": 19,
              "friction": draw.choice([0, 15, 25, 32])}
    weak = {"cohesion": round(draw.uniform(1, 6), 1), "unit_weight": draw.choice([19, 14]),
            "friction": strong["friction"] * draw.choice([1, 0.5])}
    thickness = round(10 ** draw.uniform(-2.5, -0.3), 4)
    level = round(draw.choice([-1, 1]) * draw.uniform(0.1, 0.35) * height, 2)
    dip = round(draw.uniform(0, 0.03), 3) if form == "dipping" else 0
    depth, bottom = abs(level), round(level - thickness, 4)
    layers: list[Case] = [
        {"name": name, "bottom": [[0, y + dip * toe], [width, y + dip * (toe - width)]]}
        for name, y in (("cap", level), ("seam", bottom))]
    test = {"level": f"y > {bottom} && y < {level}",
            "dipping": f"{bottom} <= y - {dip}*({toe} - x) <= {level}",
            "depth": f"depth > {depth} && depth < {depth + thickness}",
            "abs": f"abs(y - {(level + bottom) / 2}) < {thickness / 2}",
            "variable": "above*below > 0",
            "temperature": f"{-1 - depth - thickness} < T < {-1 - depth}"}[form]
    soil: Case = ELASTIC | {key: f"{test} ? {weak[key]} : {strong[key]}" for key in strong}
    common: Case = {"analysis": {"type": "strength-reduction", "accuracy": ACCURACY}}
    if form in ("depth", "temperature"):
        layers = [{"name": "cap", "thickness": depth}, {"name": "seam", "thickness": thickness}]
    if form == "variable":
        soil["variables"] = {"above": f"max(0, y - {bottom})", "below": f"max(0, {level} - y)"}
    if form == "temperature":
        common["temperature"] = {"profile": [[0, -1], [50, -51]]}
    elif draw.random() < 0.3:
        common["water_table"] = [[0, 0.4 * height], [toe, -0.05 * height]]
    geometry = {"surface": surface, "base": -0.7 * height}
    return (common | {"geometry": geometry, "materials": {"soil": soil}},
            common | {"geometry": geometry | {"layers": [*layers, {"name": "bed"}]},
                      "materials": {"cap": ELASTIC | strong, "seam": ELASTIC | weak,
                                    "bed": ELASTIC | strong}})


def bounds_of(talik: Path, case: Case) -> tuple[float, float] | str:
    """The proved interval, or why there is none."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "case.yaml").write_text(json.dumps(case))
        done = subprocess.run([talik, "run", "case.yaml", "--json", "--threads", "1",
                               "--factors-only"], cwd=folder, capture_output=True, text=True)
    answer = json.loads(done.stdout or "{}")
    lower, upper = answer.get("proven_lower"), answer.get("proven_upper")
    return done.stderr.strip() if lower is None or upper is None else (lower, upper)


def judge(talik: Path, seed: int) -> str:
    law, layer = (bounds_of(talik, case) for case in draw_twins(seed))
    if isinstance(law, str) or isinstance(layer, str):
        return f"unproved: {law} as a law; {layer} as a layer"
    if law[0] > layer[1] or layer[0] > law[1]:
        return f"missed: {law} as a law; {layer} as a layer"
    return f"open: {law} as a law" if law[1] - law[0] > ACCURACY * sum(law) else ""


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("talik", type=Path)
    parser.add_argument("--count", type=int, default=200)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--jobs", type=int, default=len(os.sched_getaffinity(0)))
    parser.add_argument("--show", type=int, metavar="SEED", help="print that seed's two cases")
    options = parser.parse_args()
    if options.show is not None:
        print(*map(json.dumps, draw_twins(options.show)), sep="\n")
        return 0
    seeds, faults = range(options.first, options.first + options.count), 0
    with ThreadPoolExecutor(options.jobs) as pool:
        for seed, fault in zip(seeds, pool.map(lambda seed: judge(options.talik.resolve(), seed),
                                               seeds)):
            faults += bool(fault)
            if fault:
                print(f"seed {seed} ({FORMS[seed % len(FORMS)]}) {fault}", flush=True)
    print(f"seams: {len(seeds)}, faults: {faults}")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
