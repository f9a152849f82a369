"""Draws the counterparts of figures 5.2 to 5.16 of Rostami (2022) from the results of thesis.py."""

import argparse
import csv
import json
import subprocess
import sys
from pathlib import Path

from thesis import THESIS, result_path

SINGLE = "path,arrows,displacement,plastic_strain"
SEVERAL = "path,arrows,plastic_strain"
FIGURES = {  # the soil and its temperatures
    "5.2": ("unfrozen-benchmark", ""),
    "5.3": ("hong-kong-marine-clay", "-3"),
    "5.4": ("beiyin-clay", "-2"),
    "5.5": ("beiyin-clay", "-4"),
    "5.6": ("beiyin-clay", "-2,-3,-4,-5,-6,-8"),
    "5.7": ("kaolinite-sand", "-2"),
    "5.8": ("bentonite-sand", "-2"),
    "5.9": ("canal-clay", "-2,-4,-6,-7,-8,-9"),
    "5.10": ("kasaoka-clay", "-2,-5,-10"),
    "5.11": ("fairbanks-silt-haynes", "-2,-4,-6,-8"),
    "5.12": ("fairbanks-silt-zhu", "-2,-4,-6,-8,-10"),
    "5.13": ("dense-silt-yugui", "-4"),
    "5.14": ("ottawa-sand-sayles", "-3.89"),
    "5.15": ("ottawa-sand-parameswaran", "-2,-3,-4,-5,-6"),
    "5.16": ("sand-yang", "-6"),
}
OUTPUTS = ["outcome", "limit_load_factor", "load_factor", "lower_bound", "upper_bound"]


def call(talik: Path, *arguments: object) -> str:
    done = subprocess.run([talik, *map(str, arguments)], text=True, capture_output=True)
    if done.returncode != 0:
        sys.exit(done.stderr.strip())
    return done.stdout


def write_summary(talik: Path, folder: Path) -> None:
    """Lists the frozen runs as a sweep would, so that talik can draw them side by side."""
    with open(THESIS / "runs.csv", newline="") as file:
        runs = [row for row in csv.DictReader(file) if row["temperature_C"]]
    rows = [["temperature", "materials.soil", *OUTPUTS, "file", "message"]]
    for run in runs:
        path = result_path(folder, run)
        answer = json.loads(call(talik, "info", path, "--json"))
        rows.append([run["temperature_C"], run["material"], *(answer[key] for key in OUTPUTS),
                     path.name, " | ".join(f"warning: {text}" for text in answer["warnings"])])
    with open(folder / "summary.part", "w", newline="") as file:
        csv.writer(file).writerows(rows)
    (folder / "summary.part").replace(folder / "summary.csv")


def choose(talik: Path, folder: Path, soil: str, temperatures: str) -> list[object]:
    """The arguments of `talik plot` that show a soil at these temperatures."""
    if "," in temperatures:
        return [folder, "--only", f"materials.soil={soil}", "--only", f"temperature={temperatures}",
                "--field", SEVERAL]
    path = result_path(folder, {"material": soil, "temperature_C": temperatures})
    settles = json.loads(call(talik, "info", path, "--json"))["outcome"] == "settlement"
    # Ground that only settles does so everywhere, not just at the slope.
    return [path, "--field", SINGLE, *(["--whole"] if settles else [])]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("talik", type=Path)
    parser.add_argument("folder", type=Path, help="with the results")
    parser.add_argument("--format", choices=["png", "svg", "pdf"], default="png")
    options = parser.parse_args()
    talik, folder = options.talik.resolve(), options.folder
    figures = folder / "figures"
    write_summary(talik, folder)
    figures.mkdir(exist_ok=True)
    for number, (soil, temperatures) in FIGURES.items():
        at = f" at {temperatures} °C" if temperatures and "," not in temperatures else ""
        title = f"After figure {number} of Rostami (2022): {soil}{at.replace('-', '−')}"
        call(talik, "plot", *choose(talik, folder, soil, temperatures), "--title", title,
             "-o", figures / f"figure-{number}.{options.format}")
    call(talik, "plot", folder, "--field", "limit_load_factor", "--log", "--title",
         "Limit load of the benchmark slope in the soils of Rostami (2022)",
         "-o", figures / f"limit-load.{options.format}")
    print(f"Figures: {figures} (figure-5.2 to figure-5.16, and limit-load)")


if __name__ == "__main__":
    main()
