"""One made-up site, whose section, borehole and weather can each come from a file."""

import datetime
import math
import re

import h5py
import yaml
from conftest import COARSE

SECTION = [(0, 20), (15, 20), (25, 10), (40, 10)]
BOREHOLE = [(0, 6), (0.5, 3), (1, 0.5), (2, -1), (5, -2), (10, -2.5)]
YEAR = [(datetime.date(2021, 1, 1) + datetime.timedelta(day),
         round(-5 - 10 * math.cos(2 * math.pi * (day - 15) / 365), 1)) for day in range(365)]
JULY = YEAR[181:212]
THERMAL = ("{unit_weight: 18, young: 20 MPa, poisson: 0.3, cohesion: 10, friction: 28, thermal: "
           "{conductivity: {frozen: 2.0, thawed: 1.4}, dry_density: 1400, water_content: 30 %}}")


def rows(pattern, pairs, head=""):
    return head + "".join(pattern.format(*pair) + "\n" for pair in pairs)


def site(work, section=None, borehole=None, weather=None, water=None):
    """A short run of heat flow. What is not given is typed, or read from a clean file."""
    work.write("clean.csv", rows("{},{}", JULY, "date,temperature (degC)\n"))
    ground = (f"geometry: {{surface: {section}, base: 0, size: 10}}" if section
              else f"mesh: {COARSE}")
    return work.write("site.yaml", f"""
{ground}
materials: {{soil: {THERMAL}}}
{f"water_table: {water}" if water else ""}
temperature:
  initial: {{profile: {borehole or [list(point) for point in BOREHOLE]}}}
  surface: {weather or "{file: clean.csv}"}
  duration: 0.01
  max_step: 1
analysis: {{type: thermal, dates: [0.01]}}
""")


def resolved_numbers(work):
    """Every number of the last run's case, as it was understood."""
    with h5py.File(work / "result.h5") as result:
        text = result["input"].asstr()[()]
    return [float(number) for number in re.findall(r"-?\d+\.?\d*(?:e[-+]?\d+)?", text)]


def resolved_case(work):
    with h5py.File(work / "result.h5") as result:
        return yaml.load(result["input"].asstr()[()], yaml.CSafeLoader)


def understood(work, **files):
    work.run(site(work, **files))
    return resolved_numbers(work)


def clean_numbers(work, kind):
    """Only a section needs meshing, which takes most of a run."""
    return understood(work, section=[list(point) for point in SECTION] * (kind == "section"),
                      water=[[0, 9], [40, 8]] * (kind == "water"))
