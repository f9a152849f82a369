"""Computes all runs of chapter 5 of Rostami (2022) from the material library."""

import argparse
import csv
import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

THESIS = Path(__file__).resolve().parent.parent / "examples" / "thesis"
LIMIT_TOLERANCE = 0.003
COLLAPSE_SHARE = 0.98
BORDERLINE = 0.003  # a run this near the line may fall on either side of it
COLUMNS = ["material", "T, °C", "thesis", "talik", "load at 3 m", "limit load", "ratio",
           "against reference"]
WIDTHS = [-24, 6, -10, -10, 11, 10, 6, 17]


def result_path(folder: Path, row: dict[str, str]) -> Path:
    return folder / f"{row['material']}{row['temperature_C']}.h5"


def compute(talik: Path, folder: Path, row: dict[str, str]) -> dict[str, Any]:
    temperature = row["temperature_C"]
    title = f"{row['material']} at {temperature} °C" if temperature else row["material"]
    done = subprocess.run(
        [str(talik), "run", str(THESIS / "slope.yaml"), "--json", "--threads", "1",
         "--set", f"materials.soil={row['material']}", "--set", f"temperature={temperature or 10}",
         "--set", f"title={title}", "-o", str(result_path(folder, row))],
        stdout=subprocess.PIPE, check=True)
    answer: dict[str, Any] = json.loads(done.stdout)
    return answer


def line(cells: list[str]) -> str:
    padded = (cell.ljust(-width) if width < 0 else cell.rjust(width)
              for cell, width in zip(cells, WIDTHS))
    return "| " + " | ".join(padded) + " |"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("talik", type=Path)
    parser.add_argument("folder", type=Path, help="for the results")
    options = parser.parse_args()
    options.folder.mkdir(parents=True, exist_ok=True)
    with open(THESIS / "runs.csv", newline="") as file:
        rows = list(csv.DictReader(file))
    print(line(COLUMNS))
    print(line(["-" * abs(width) for width in WIDTHS]))
    agreeing, faults, worst = 0, 0, 0.0
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        answers = pool.map(lambda row: compute(options.talik.resolve(), options.folder, row), rows)
        for row, answer in zip(rows, answers):
            difference = answer["limit_load_factor"] / float(row["limit_3x3"]) - 1
            agrees = answer["outcome"] == row["thesis_outcome"]
            reference_ratio = float(row["load_at_3m"]) / float(row["limit_3x3"])
            excused = abs(reference_ratio - COLLAPSE_SHARE) < BORDERLINE
            agreeing += agrees
            faults += abs(difference) > LIMIT_TOLERANCE or not (agrees or excused)
            worst = max(worst, abs(difference))
            print(line([row["material"], row["temperature_C"], row["thesis_outcome"],
                        answer["outcome"], f"{answer['load_factor']:#.4g}",
                        f"{answer['limit_load_factor']:#.4g}", f"{answer['load_ratio']:.1%}",
                        f"{difference:+.2%}"]), flush=True)
    print(f"\n{agreeing} of {len(rows)} verdicts agree with the thesis. Limit loads are within "
          f"{worst:.2%} of the reference.\nResults: {options.folder}")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
