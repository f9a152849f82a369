"""Times figures of the level 3 benchmark against its solve, and weighs its report."""

import argparse
from pathlib import Path

from bench import LIMIT, Bench

FIGURES = [("mechanism", "png"), ("mechanism", "svg"), ("mechanism", "pdf"), ("mesh", "png"),
           ("displacement", "png"), ("deformed", "png"), ("stress", "png")]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path)
    bench = Bench(parser.parse_args().build.resolve())
    solve = bench.run(LIMIT, f"mesh={bench.level(3)}").seconds
    print(f"{'level 3':34} {'s':>7} {'of the solve':>12} {'MB':>6}   target")
    print(f"{'limit load':34} {solve:7.3f}")

    def row(job: str, target: str, output: str, *arguments: str) -> None:
        seconds = bench.median([bench.talik, *arguments, "result.h5", "-o", output]).seconds
        megabytes = (bench.folder / output).stat().st_size / 1e6
        print(f"{job:34} {seconds:7.3f} {seconds / solve:12.2f} {megabytes:6.2f}   {target}",
              flush=True)

    for field, ending in FIGURES:
        row(f"plot {field}, {ending}", "less than the solve", f"figure.{ending}", "plot", "--field",
            field)
    row("report", "under 5 MB", "report.html", "report")


if __name__ == "__main__":
    main()
