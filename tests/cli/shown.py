"""Results for the tests of plot, report and info, each computed once."""

import pytest
from conftest import ROOT, Workspace

MARKUP = "<script>alert('x')</script> & \"Tø\" ]]>"
LAYERS = """
geometry:
  surface: [[0, 10], [10, 10], [20, 16], [32, 16]]
  base: 0
  size: 1.5
  layers: [{name: "<b>fill", bottom: [[0, 6], [32, 6]]}, {name: clay}]
water_table: [[0, 9], [32, 12]]
materials:
  "<b>fill": {unit_weight: 20, young: 20 MPa, poisson: 0.1, cohesion: 30, friction: 20,
              freezing_point: -2}
  clay: {unit_weight: 20, young: 20 MPa, poisson: 0.49, cohesion: 300, friction: 20,
         freezing_point: -2}
temperature: {profile: [[0, 2], [16, -14]]}
"""
RUNS = {  # the case, if not the coarse benchmark; its settings; the exit status
    "slope.h5": (None, [], 0),
    "stepped.h5": (None, ["analysis.type=gravity-stepping", "analysis.integration=3"], 0),
    "undecided.h5": (None, ["analysis.max_iterations=4"], 3),
    "unbounded.h5": (None, ["materials.soil.friction=50"], 0),
    "unstable.h5": (None, ["materials.soil.cohesion=0"], 0),
    "layers.h5": ("layers.yaml", [], 0),
    "warned.h5": (ROOT / "examples/verification/passive-wall.yaml", [], 0),
    "scour.h5": (ROOT / "examples/ice-scour/kioka.yaml", [], 0),
    "seasons.h5": (ROOT / "examples/permafrost-slope.yaml",
                   ["temperature.duration=1 year", "temperature.initial=-8"], 0),
}
SWEEPS = {
    "grid": ["--vary", "materials.soil.cohesion=25,50,100", "--vary",
             "materials.soil.friction=10,20"],
    "mixed": ["--vary", "materials.soil.cohesion=0,50,-1", "--vary",
              "analysis.max_iterations=5,100"],
}


class Shelf(Workspace):
    def __getitem__(self, name):
        if not (self / name).exists() and name in SWEEPS:
            self.call("sweep", self.case(), *SWEEPS[name], "-o", name,
                      status=2 if name == "mixed" else 0)
        elif not (self / name).exists():
            case, settings, status = RUNS[name]
            self.call("run", case or self.case(), "-o", name,
                      *(f"--set={setting}" for setting in settings), status=status)
        return self / name


@pytest.fixture(scope="module")
def shelf(tmp_path_factory):
    results = Shelf(tmp_path_factory.mktemp("shelf"))
    quoted = MARKUP.replace("'", "''")
    results.write("layers.yaml", f"title: '{quoted}'{LAYERS}")
    return results
