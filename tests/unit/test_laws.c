/* Formulas against muparser, and the bounds of laws against their values at points. */
#include "support.h"

#include "ground/material/functions.h"
#include "ground/material/law_bounds.h"
#include "input/keys/read_material.h"

#include <muParserDLL.h>

static const char *const names[] = {"T", "x", "y"};

static int pick(uint64_t *seed, int count) {
  return (int)random_between(seed, 0, count);
}

/* Conditions come only in brackets and unchained, where muparser reads them as talik does. */
static const char *random_formula(arena *memory, uint64_t *seed, int depth) {
  static const char *const signs[] = {"+", "-", "*", "/", "^", "*-", "^-"};
  static const char *const tests[] = {"<", "<=", ">", ">=", "==", "!="};
  static const char *const lists[] = {"min", "max", "sum", "avg", "atan2"};
  const int kind = depth == 0 ? pick(seed, 2) : 2 + pick(seed, 8);
  if (kind == 0)
    return text_format(memory, "%g", pick(seed, 12) / 4.0);
  if (kind == 1)
    return names[pick(seed, COUNT_OF(names))];
  const char *a = random_formula(memory, seed, depth - 1),
             *b = random_formula(memory, seed, pick(seed, depth));
  if (kind <= 4)
    return text_format(memory, kind == 4 ? "(-(%s)%s%s)" : "%s%s%s", a,
                       signs[pick(seed, COUNT_OF(signs))], b);
  if (kind <= 6)
    return text_format(memory, "%s(%s)", named_functions[pick(seed, named_function_count)].name, a);
  if (kind == 7)
    return text_format(memory, "%s(%s, %s)", lists[pick(seed, COUNT_OF(lists))], a, b);
  const char *also = kind == 8 ? "" : pick(seed, 2) ? " && x > y" : " || T < 1";
  return text_format(memory, "(%s %s %s%s ? %s : 2)", a, tests[pick(seed, COUNT_OF(tests))], b,
                     also, random_formula(memory, seed, depth - 1));
}

static const formula *compiled(arena *memory, const char *text) {
  const formula *made;
  assert_ok(formula_compile(memory, text, COUNT_OF(names), names, &made, &test_error));
  return made;
}

static void formulas_agree_with_muparser(void **state) {
  uint64_t seed = 1;
  double values[3];
  int compared = 0;
  muParserHandle_t parser = mupCreate(muBASETYPE_FLOAT);
  for (int v = 0; v < 3; v++)
    mupDefineVar(parser, names[v], &values[v]);
  for (int trial = 0; trial < 1500; trial++) {
    const char *text = random_formula(*state, &seed, 1 + trial % 3);
    for (int v = 0; v < 3; v++)
      values[v] = random_between(&seed, -1, 3);
    const double ours = formula_value(compiled(*state, text), values);
    mupSetExpr(parser, text);
    const double theirs = mupEval(parser);
    if (mupError(parser) || !isfinite(ours) || !isfinite(theirs)) /* it lacks the degrees */
      continue;
    if (!(fabs(ours - theirs) <= 1e-7 * (1 + fabs(theirs))))
      fail_msg("%s gives %g, not %g", text, ours, theirs);
    compared++;
  }
  mupRelease(parser);
  assert_true(compared > 700);
}

static void random_shares(uint64_t *seed, double at[3]) {
  const double a = random_between(seed, 0, 1), b = random_between(seed, 0, 1);
  at[0] = fmin(a, b);
  at[1] = fabs(a - b);
  at[2] = 1 - fmax(a, b);
}

static double mix(const double at[3], const double corners[3]) {
  return corners[0] + at[1] * (corners[1] - corners[0]) + at[2] * (corners[2] - corners[0]);
}

static void assert_holds(enclosure range, const double at[3], double value, const char *what) {
  const double slack =
      1e-7 * (1 + fmax(fabs(value),
                       isfinite(range.high - range.low) ? 1e-6 * (range.high - range.low) : 0));
  if (!(value >= range.low - slack && value <= range.high + slack) ||
      value < mix(at, range.below) - slack || value > mix(at, range.above) + slack)
    fail_msg("%s: %g is outside %g to %g, or %g to %g", what, value, range.low, range.high,
             mix(at, range.below), mix(at, range.above));
}

static void random_corners(uint64_t *seed, double middle, double size, double corners[3]) {
  for (int c = 0; c < 3; c++)
    corners[c] = middle + random_between(seed, -size, size);
}

static void enclosures_hold_the_values_of_any_formula(void **state) {
  uint64_t seed = 2;
  int finite = 0;
  for (int trial = 0; trial < 2500; trial++) {
    const char *text = random_formula(*state, &seed, 1 + trial % 3);
    const formula *typed = compiled(*state, text);
    const double size = pow(10, random_between(&seed, -2, 0.7));
    double corners[3][3], at[3], values[3];
    enclosure variables[3];
    for (int v = 0; v < 3; v++) {
      random_corners(&seed, random_between(&seed, -1, 3), size, corners[v]);
      variables[v] = enclosure_linear(corners[v]);
    }
    const enclosure range = formula_enclose(typed, variables);
    finite += isfinite(range.high - range.low);
    for (int i = 0; i < 40; i++) {
      random_shares(&seed, at);
      for (int v = 0; v < 3; v++)
        values[v] = mix(at, corners[v]);
      if (isfinite(formula_value(typed, values)))
        assert_holds(range, at, formula_value(typed, values), text);
    }
  }
  assert_true(finite > 1500);
}

static double width_around(const formula *typed, double size) {
  const enclosure range =
      formula_enclose(typed, (enclosure[]){enclosure_linear((double[]){-2, -2 - size, -2}),
                                           enclosure_linear((double[]){1, 1, 1 + size}),
                                           enclosure_linear((double[]){3 + size, 3, 3})});
  return range.above[0] - range.below[0] + range.above[1] - range.below[1] + range.above[2] -
         range.below[2];
}

static void a_smooth_formula_is_enclosed_to_the_second_order(void **state) {
  const formula *typed = compiled(*state, "5 + 3*(-T)^0.6*exp(-x/y) + sind(20*x)");
  assert_near(width_around(typed, 0.02) / width_around(typed, 0.01), 4, 0.2);
}

static material material_of(arena *memory, const char *keys) {
  reader in = {.memory = memory};
  node *root;
  material laws;
  assert_ok(document_parse(memory,
                           text_format(memory, "soil: {young: 1e4, poisson: 0.3, %s}", keys),
                           (origin){"test", ".", 1}, &root, &test_error));
  read_material(&in, node_find(root, "soil"), true, RANGE_REFUSE, &laws);
  assert_ok(reader_verdict(&in, &test_error));
  return laws;
}

#define THERMAL "thermal: {conductivity: 2, dry_density: 1500, water_content: 0.25"
#define CREEP "stress_exponent: 3, stress_unit: kPa, time_unit: day"

static const char *const materials[] = {
    "unit_weight: 18 + 0.3*depth^0.5, friction: 20 + y, cohesion: '1.3 < y < 1.305 ? 2 : 30'",
    "unit_weight: 19, friction: 25, cohesion: [[-9, 90], [-2.1, 90], [-2, 4], [-1.9, 90], [9, 60]]",
    "unit_weight: 19, friction: 30 - T, dilation: 5, unconfined_strength: 0.1 + 0.2*(-T)^0.7 MPa, "
    "thawed: {cohesion: 5 + T, tension: 2}",
    "unit_weight: 19, friction: 28, cohesion: 3 + 900*ice, tension: 9*frozen, " THERMAL "}",
    "unit_weight: 19, friction: 28, cohesion: 3 + 90*frozen - T/9, salinity: 20, " THERMAL "}",
    "unit_weight: 19, friction: 20, cohesion: 99 - 30*T, tension: 40, transition: 1.5, "
    "thawed: {cohesion: 4 + x, friction: 31, unit_weight: 20, tension: 1}",
    "unit_weight: 19, friction: 9 + w, cohesion: 20*w, variables: {w: [[-3, 9], [-1, 2]]}, "
    "range: [-3, -1], extrapolate: hold",
    "unit_weight: 19, friction: 20, cohesion: 300, thawed: {cohesion: 8}, "
    "creep: {coefficient: 1e-9/(1 - T)^2, " CREEP "}",
    "unit_weight: 19, friction: 20, cohesion: 90, extrapolate: true, creep: {stress_unit: kPa, "
    "time_unit: day, laws: [{temperature: -4, coefficient: 1e-11, stress_exponent: 3}, "
    "{temperature: -2, coefficient: 1e-9, stress_exponent: 3}, "
    "{temperature: -1, coefficient: 1e-6, stress_exponent: 2}]}"};

static int check_region(arena *memory, uint64_t *seed, const material *laws, const char *what) {
  const double size = pow(10, random_between(seed, -2.5, 0.3));
  double x[3], y[3], at[3];
  law_region region = {0};
  int checked = 0;
  random_corners(seed, pick(seed, 3) ? random_between(seed, -5, 2) : laws->freezing_point, size,
                 region.temperature);
  random_corners(seed, 3, size, x);
  random_corners(seed, 1.3, size, y);
  for (int c = 0; c < 3; c++)
    region.position[c] = (ground_position){x[c], y[c], 4 - y[c]};
  const soil_enclosure range = material_enclose(memory, laws, &region);
  assert_true(isfinite(range.cohesion.high - range.cohesion.low));
  for (int i = 0; i < 30; i++) {
    soil ground;
    random_shares(seed, at);
    const double T = mix(at, region.temperature);
    if (material_at_position(memory, laws, T,
                             (ground_position){mix(at, x), mix(at, y), 4 - mix(at, y)}, &ground,
                             &test_error) != TALIK_OK)
      continue;
    assert_holds(range.unit_weight, at, ground.unit_weight, what);
    assert_holds(range.cohesion, at, ground.cohesion, what);
    assert_holds(range.friction, at, ground.friction, what);
    assert_holds(range.dilation, at, ground.friction - ground.lost_dilation, what);
    assert_holds(material_enclose_thawed_share(laws, region.temperature), at,
                 material_thawed_share(laws, T), what);
    if (ground.has_cut_off)
      assert_holds(range.tension, at, ground.tension, what);
    else
      assert_true(isinf(range.tension.high));
    checked++;
  }
  return checked;
}

static void enclosures_hold_the_soil_of_any_material(void **state) {
  uint64_t seed = 3;
  for (int m = 0; m < COUNT_OF(materials); m++) {
    material laws = material_of(*state, materials[m]);
    int checked = 0;
    laws.life = laws.creep.count ? 365 : 0;
    for (int trial = 0; trial < 300; trial++)
      checked += check_region(*state, &seed, &laws, materials[m]);
    assert_true(checked > 6000);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {TEST(formulas_agree_with_muparser),
                                     TEST(enclosures_hold_the_values_of_any_formula),
                                     TEST(a_smooth_formula_is_enclosed_to_the_second_order),
                                     TEST(enclosures_hold_the_soil_of_any_material)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
