"""Ground with neither cohesion nor friction is named, and is not refused."""

import pytest

CASE = """geometry:
  surface: [[0, 0], [10, 0], [30, 10], [60, 10]]
  bedrock: -5
  layers: [{name: cap, bottom: 9}, {name: clay}]
materials:
  cap: {unit_weight: 20, young: 50 MPa, poisson: 0.3, %s, THERMAL}
  clay: {unit_weight: 20, young: 50 MPa, poisson: 0.3, cohesion: 60, friction: 0, THERMAL}
analysis: {type: strength-reduction}
""".replace("THERMAL", "thermal: {conductivity: 2, heat_capacity: 2000, latent_heat: 9e4}")
NONE = "cohesion: 0, friction: 0"
MELTS = "cohesion: 90, friction: 20, thawed: {cohesion: 0, friction: 0}"
HEAT_FLOW = "temperature={initial: -2, surface: 5, duration: 30}"
WORDS = "'cap' has neither cohesion nor friction"


def checked(work, strength, *settings):
    flags = [part for setting in settings for part in ("--set", setting)]
    return work.call("check", work.write("case.yaml", CASE % strength), *flags).stdout


@pytest.mark.parametrize("strength, settings, words", [
    (NONE, [], ". It"),
    (NONE, ["materials.cap.unit_weight=0"], ". It"),
    (NONE, [HEAT_FLOW], ". It"),
    ("unconfined_strength: 0, friction: 0", [], ". It"),
    ("cohesion: 'max(0, 45 - x)', friction: 0", [], ", at about x = 45"),
    (MELTS, ["temperature=2"], " when thawed. It"),
    (MELTS, [HEAT_FLOW], " when thawed. It"),
    (MELTS, ["temperature={profile: [[0, 0.1], [0.1, -3], [20, -3]]}"], " when thawed"),
    ("cohesion: 90*frozen, friction: 0", [HEAT_FLOW], " when thawed. It")])
def test_check_names_the_material(work, strength, settings, words):
    said = checked(work, strength, *settings)
    assert f"case.yaml:6: materials.cap: {WORDS}{words}" in said and "'clay' has" not in said


@pytest.mark.parametrize("strength, settings", [
    ("cohesion: 0, friction: 30", []),
    ("cohesion: 5*depth, friction: 0", []),
    (MELTS, ["temperature=-2"]),
    (MELTS, [HEAT_FLOW, "analysis.type=thermal"])])
def test_ground_that_has_a_strength_or_needs_none_draws_no_warning(work, strength, settings):
    assert "neither cohesion" not in checked(work, strength, *settings)


def test_an_unstable_summary_starts_with_it_and_gives_it_as_the_cause(work):
    lines = work.call("run", work.write("case.yaml", CASE % NONE)).stdout.splitlines()
    assert WORDS in lines[0] and lines[1].startswith("Outcome: unstable")
    assert lines[2].split(None, 2) == ["likely", "cause", WORDS]
