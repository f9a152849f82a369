"""Compares the permafrost example's summer factors with those on a mesh twice as fine each way."""

import argparse
import json
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import h5py  # type: ignore

CASE = Path(__file__).resolve().parent.parent / "examples" / "permafrost-slope.yaml"
HALF_SIZE = 0.375  # m. The example's own is an eighth of the slope's height.
LEAST_GROWTH = 4  # of the number of elements
TOLERANCE = 0.01


@dataclass(frozen=True)
class Run:
    elements: int  # of the heat flow's mesh
    front_error: float  # it follows the thickness of the elements across the front
    factors: dict[float, float]  # by day
    dates: dict[float, str]


def run(talik: Path, *settings: str) -> Run:
    flags = [part for setting in settings for part in ("--set", setting)]
    with tempfile.TemporaryDirectory() as folder:
        done = subprocess.run([str(talik), "run", str(CASE), "--json", "-o", f"{folder}/run.h5",
                               *flags], stdout=subprocess.PIPE, check=True)
        with h5py.File(f"{folder}/run.h5") as file:
            days = file["dates/day"][:].tolist()
            return Run(len(file["input_mesh/connectivity"]), json.loads(done.stdout)["front_error"],
                       dict(zip(days, file["dates/factor"][:].tolist())),
                       dict(zip(days, file["dates/date"][()].decode().splitlines())))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("talik", type=Path)
    parser.add_argument("--every", type=int, default=1, metavar="N",
                        help="compare only each Nth summer, counted back from the last")
    options = parser.parse_args()
    talik = options.talik.resolve()
    usual = run(talik, "analysis.dates=deepest-thaw")
    days = sorted(list(usual.factors)[::-options.every])
    fine = run(talik, f"geometry.size={HALF_SIZE}", "analysis.accuracy=0.01",
               f"analysis.dates={days}")
    print(f"| date | {usual.elements} elements | {fine.elements} elements | difference |")
    print("| --- " * 4 + "|")
    differences = [usual.factors[day] / fine.factors[day] - 1 for day in days]
    for day, difference in zip(days, differences):
        print(f"| {usual.dates[day]} | {usual.factors[day]:.4f} | {fine.factors[day]:.4f} | "
              f"{difference:+.2%} |")
    print(f"The front's error falls from {usual.front_error:.2%} to {fine.front_error:.2%}.")
    is_finer = (fine.elements >= LEAST_GROWTH * usual.elements
                and fine.front_error < 0.6 * usual.front_error)
    agrees = all(abs(difference) <= TOLERANCE for difference in differences)
    print(f"The second mesh is {'' if is_finer else 'NOT '}twice as fine, and the factors "
          f"{'agree' if agrees else 'DO NOT agree'} within {TOLERANCE:.0%}.")
    return 0 if is_finer and agrees else 1


if __name__ == "__main__":
    sys.exit(main())
