/* Units against their definitions, and the short table against UDUNITS. */
#include "support.h"

static double parsed(const char *text, quantity kind) {
  double value;
  assert_ok(units_parse(text, kind, &value, &test_error));
  return value;
}

static void values_carry_their_units(void **state) {
  (void)state;
  assert_near(parsed("20 MPa", QUANTITY_STRESS), 20000, 0);
  assert_near(parsed("2e1MPa", QUANTITY_STRESS), 20000, 0);
  assert_relative(parsed("600 ft", QUANTITY_LENGTH), 182.88, 1e-14);
  assert_relative(parsed("28.8 degF", QUANTITY_TEMPERATURE), -16.0 / 9, 1e-13);
  assert_relative(parsed("271.15 K", QUANTITY_TEMPERATURE), -2, 1e-12);
  assert_relative(parsed("0.5 rad", QUANTITY_ANGLE), 90 / M_PI, 1e-14);
  assert_near(parsed("0.5 %", QUANTITY_NUMBER), 0.005, 0);
  const char *const powers[] = {"2 MN/m2",   "2 MN m-2",  "2 MN*m^-2",
                                "2 MN/m**2", "2 N/(mm)2", "2 N/mm²"};
  for (int i = 0; i < COUNT_OF(powers); i++)
    assert_relative(parsed(powers[i], QUANTITY_STRESS), 2000, 1e-12);
}

static void short_table_agrees_with_udunits(void **state) {
  (void)state;
  assert_relative(parsed("3 psf", QUANTITY_STRESS), parsed("3 lbf/foot2", QUANTITY_STRESS), 1e-6);
  assert_relative(parsed("3 ksf", QUANTITY_STRESS), parsed("3 kip/foot2", QUANTITY_STRESS), 1e-6);
  assert_relative(parsed("3 PSI", QUANTITY_STRESS), parsed("3 lbf/inch2", QUANTITY_STRESS), 1e-6);
  assert_relative(parsed("3 FT", QUANTITY_LENGTH), parsed("3 foot", QUANTITY_LENGTH), 1e-12);
  assert_relative(parsed("3 GPa", QUANTITY_STRESS), parsed("3 gigapascal", QUANTITY_STRESS), 1e-12);
  assert_relative(parsed("3 pcf", QUANTITY_UNIT_WEIGHT),
                  parsed("3 lbf/foot3", QUANTITY_UNIT_WEIGHT), 1e-6);
  assert_relative(parsed("3 °F", QUANTITY_TEMPERATURE),
                  parsed("3 fahrenheit", QUANTITY_TEMPERATURE), 1e-12);
}

static void wrong_and_ambiguous_units_are_refused(void **state) {
  (void)state;
  const char *const stresses[] = {
      "20 m",          "20 000",   "20,5",      "1,000 kPa", "20 1/kPa",   "20 kPa-1",
      "20 kPaa",       "nan",      "inf",       "1e999",     "0x10",       "",
      "1.2.3",         "50 kPa 5", "50 kPa +5", "50 kPa.5",  "50 kPa (5)", "50 kPa @ 5",
      "50 kPa from 5", "50 kPa %", "50 kPa*2",  "50 kPa/2",  "50 kPa1.5",  "50 (kPa)2"};
  double value;
  for (int i = 0; i < COUNT_OF(stresses); i++)
    assert_int_equal(units_parse(stresses[i], QUANTITY_STRESS, &value, &test_error),
                     TALIK_BAD_INPUT);
  assert_int_equal(units_parse("35 ft 6", QUANTITY_LENGTH, &value, &test_error), TALIK_BAD_INPUT);
  assert_int_equal(units_parse("20 %", QUANTITY_ANGLE, &value, &test_error), TALIK_BAD_INPUT);
  assert_int_equal(units_parse("2000 kg/m3", QUANTITY_UNIT_WEIGHT, &value, &test_error),
                   TALIK_BAD_INPUT);
}

int main(void) {
  const struct CMUnitTest tests[] = {TEST(values_carry_their_units),
                                     TEST(short_table_agrees_with_udunits),
                                     TEST(wrong_and_ambiguous_units_are_refused)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
