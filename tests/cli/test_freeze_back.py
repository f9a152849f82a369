"""Thawed ground that waits at the freezing point between the autumn's crust and the permafrost."""

import pytest
from thaw_forms import FROZEN, THAWED, neumann

# Rock under the silt fixes the slide's depth, which would otherwise follow the lower front.
SLOPE = """geometry:
  surface: [[0, 4], [2, 4], [8, 2], [10, 2]]
  base: 0
  layers: [{name: silt, thickness: 1}, {name: rock}]
materials:
  rock:
    {unit_weight: 18, young: 20 MPa, poisson: 0.3, cohesion: 300, friction: 28,
     thermal: {conductivity: 1.5, heat_capacity: 2600, latent_heat: 0}}
  silt:
    {unit_weight: 18, young: 20 MPa, poisson: 0.3, cohesion: 30, friction: 28, ru: 0.4,
     thawed: {cohesion: 3},
     thermal: {conductivity: {frozen: 2.2, thawed: 1.5}, latent_heat: 1e5,
               heat_capacity: {frozen: 1900, thawed: 2600}}}
temperature: {surface: -2, duration: 20}
analysis: {type: strength-reduction, dates: [20], accuracy: 0.02}
"""


def test_a_trace_of_ice_does_not_make_the_layer_frozen(work):
    """At −0.0001 °C one hundredth of the water is ice."""
    case = work.write("case.yaml", SLOPE)
    clear, waiting = (work.run(case, f"temperature.initial={T}") for T in (0.05, -0.0001))
    assert waiting["safety_factor"] == pytest.approx(clear["safety_factor"], rel=0.02)


def test_the_crust_over_waiting_ground_is_as_thick_as_neumann_says(work):
    answer = work.run(work.write("case.yaml", SLOPE), "geometry.surface=[[0, 4], [2, 4]]",
                      "temperature.initial=-0.0001", "analysis={type: thermal}")
    assert answer["final_freeze_depth"] == pytest.approx(
        neumann(FROZEN, THAWED, 2, 0.001, 20), rel=0.03)
