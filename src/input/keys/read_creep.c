#include "input/keys/read_creep.h"

#include "input/formats/short_form.h"

#include <stdlib.h>
#include <string.h>

/* A key beside `laws` holds for each of them. */
typedef struct {
  reader *in;
  node *own, *shared; /* `shared` is NULL for a single law */
} law_keys;

static node *key_of(law_keys keys, const char *key, bool is_required) {
  node *shared = read_key(keys.in, keys.shared, key);
  node *own = (is_required && !shared ? read_required : read_key)(keys.in, keys.own, key);
  if (own && shared)
    reader_fail(keys.in, own, "this is also given beside 'laws', for all of them. Keep one");
  return own ? own : shared;
}

static double number_of(law_keys keys, const char *key, bool is_required, quantity kind,
                        value_range allowed) {
  return read_number(keys.in, key_of(keys, key, is_required), kind, allowed, NAN);
}

static double unit_size(law_keys keys, const char *key, quantity kind, bool is_required) {
  const node *at = key_of(keys, key, false);
  const char *unit = read_text(keys.in, at, "");
  talik_error error;
  conversion by;
  if (is_required && !*unit && keys.own)
    reader_fail(keys.in, keys.shared ? keys.shared : keys.own,
                "the creep law lacks '%s', without which its coefficient has no meaning. Add the "
                "unit in which it was written, such as '%s: %s'",
                key, key, kind == QUANTITY_TIME ? "year" : "kPa");
  return reader_accept(keys.in, at, units_conversion(unit, kind, &by, &error), &error) ? by.scale
                                                                                       : 1;
}

/* Papers also write the law for the stress, with the reciprocals of these exponents. */
static void check_exponents(law_keys keys, const creep_law *given) {
  const double scatter = 0.05; /* of a fitted exponent that is really 1 */
  const bool speeds_up = given->time_exponent > 1 + scatter;
  if (speeds_up && given->stress_exponent < 1 + scatter)
    reader_warn(keys.in, keys.own,
                "the exponents of time and stress look swapped: time's is mostly below 1");
  else if (speeds_up)
    reader_warn(keys.in, keys.own,
                "a time_exponent of %g makes creep speed up from the start. It is b in "
                "strain = A stress^n time^b, and mostly at most 1: check whether yours is 1/b",
                given->time_exponent);
  else if (given->stress_exponent < 1 - scatter)
    reader_warn(keys.in, keys.own,
                "a stress_exponent of %g is unlike frozen ground's. It is n in "
                "strain = A stress^n time^b, and at least 1: check whether yours is 1/n",
                given->stress_exponent);
}

static void read_power(law_keys keys, bool is_required, creep_form form, creep_law *given) {
  const bool is_law = form.is_material && !keys.shared && creep_coefficient_law(keys.own);
  given->time_exponent =
      number_of(keys, "time_exponent", is_required && !form.is_material, QUANTITY_NUMBER, POSITIVE);
  given->stress_exponent =
      number_of(keys, "stress_exponent", is_required, QUANTITY_NUMBER, POSITIVE);
  given->coefficient =
      is_law ? 1 : number_of(keys, "coefficient", is_required, QUANTITY_NUMBER, POSITIVE);
  given->failure_strain =
      read_number(keys.in, key_of(keys, "failure_strain", false), QUANTITY_NUMBER,
                  (value_range){0, 1, true, true}, USUAL_FAILURE_STRAIN);
  if (isnan(given->time_exponent) && !isnan(given->coefficient))
    given->time_exponent = 1;
  if (is_required)
    check_exponents(keys, given);
}

/* A plain number is in kPa or days, but beside a law in other units it may be meant in those. */
static double limit_of(law_keys keys, const char *key, quantity kind, double law_unit) {
  const node *at = key_of(keys, key, false);
  double number;
  if (at && at->kind == NODE_SCALAR && law_unit != 1 && text_is_number(at->text, &number))
    reader_warn(keys.in, at,
                "a plain number is in %s here, and not in the law's '%s'. Write its unit",
                kind == QUANTITY_TIME ? "days" : "kPa",
                kind == QUANTITY_TIME ? "time_unit" : "stress_unit");
  return read_number(keys.in, at, kind, POSITIVE, NAN);
}

static creep_law read_one_law(law_keys keys, creep_method method, creep_form form,
                              bool needs_units) {
  static const char *const scales[] = {"logarithmic", "linear", NULL};
  const double stress = unit_size(keys, "stress_unit", QUANTITY_STRESS, needs_units);
  const double time = unit_size(keys, "time_unit", QUANTITY_TIME, needs_units);
  const bool is_line = method == CREEP_RECIPROCAL;
  creep_law given;
  given.temperature = number_of(keys, "temperature", false, QUANTITY_TEMPERATURE, BETWEEN(-273, 0));
  read_power(keys, !is_line, form, &given);
  given.coefficient /= pow(stress, given.stress_exponent) * pow(time, given.time_exponent);
  if (given.coefficient == 0 || isinf(given.coefficient))
    reader_fail(keys.in, keys.own, "the exponents are too large to compute with. Check them");
  given.is_linear = read_choice(keys.in, key_of(keys, "time_scale", false), scales, 0) == 1;
  given.slope = number_of(keys, "slope", is_line, QUANTITY_NUMBER, POSITIVE) / stress;
  given.intercept = number_of(keys, "intercept", is_line, QUANTITY_NUMBER, ANY_VALUE) / stress;
  if (given.is_linear)
    given.slope /= time;
  else
    given.intercept -= given.slope * log(time);
  given.no_creep_limit = limit_of(keys, "no_creep_limit", QUANTITY_STRESS, stress);
  given.longest_test = limit_of(keys, "longest_test", QUANTITY_TIME, time);
  given.highest_stress = limit_of(keys, "highest_stress", QUANTITY_STRESS, stress);
  return given;
}

node *read_creep_source(reader *in, node *at) {
  node *before = short_form_of(at);
  if (before && before->kind == NODE_SCALAR) {
    const node *file = read_creep_source(in, before);
    node_remove(at, SHORT_FORM_KEY);
    if (file)
      short_form_lay_under(in->memory, at, file);
  }
  if (!at || text_equal(at->text, "none"))
    return NULL;
  if (at->kind == NODE_SCALAR &&
      (text_ends_with(at->text, ".csv") || text_ends_with(at->text, ".xlsx"))) {
    reader_fail(in, at, "these are tests, not a law. Run 'talik fit %s', and name its output here",
                at->text);
    return NULL;
  }
  if (at->kind == NODE_SCALAR) {
    const char *path = read_path(in, at);
    talik_error error;
    node *file;
    if (!path || !reader_accept(in, at, document_read(in->memory, path, &file, &error), &error))
      return NULL;
    node_become(at, file);
  }
  return read_as(in, at, NODE_MAP, "a creep law's keys, or the file from 'talik fit'");
}

node *creep_coefficient_law(const node *at) {
  node *given = node_find(at, "laws") ? NULL : node_find(at, "coefficient");
  double number;
  return given && (given->kind != NODE_SCALAR || !text_is_number(given->text, &number)) ? given
                                                                                        : NULL;
}

static int by_temperature(const void *a, const void *b) {
  const double left = ((const creep_law *)a)->temperature,
               right = ((const creep_law *)b)->temperature;
  return (left > right) - (left < right);
}

static creep_method read_method(reader *in, node *at, const node *list, const node *overruling) {
  static const char *const methods[] = {"power", "reciprocal", NULL};
  bool has_power = true;
  for (int i = 0; i < (list ? list->count : 1); i++) {
    const node *entry = list ? list->items[i] : at;
    has_power = has_power && (node_find(entry, "coefficient") || !node_find(entry, "intercept"));
  }
  const int own = read_choice(in, read_key(in, at, "method"), methods, !has_power);
  return (creep_method)read_choice(in, overruling, methods, own);
}

creep_laws read_creep(reader *in, node *at, creep_form form) {
  creep_laws found = {0};
  if (!at)
    return found;
  /* A fitted file that names no units is in kPa and days. */
  const char *source = read_text(in, read_key(in, at, "source"), "");
  const bool is_fitted = strncmp(source, FITTED_SOURCE, strlen(FITTED_SOURCE)) == 0;
  const node *list = read_list(in, read_key(in, at, "laws"), "one law a temperature");
  const int count = list ? list->count : 1;
  if (count == 0)
    reader_fail(in, list, "the list is empty. Give a law for each temperature");
  found.place = node_place(in->memory, at);
  found.method = read_method(in, at, list, form.method);
  found.laws = arena_array(in->memory, (size_t)count, sizeof *found.laws);
  for (; found.laws && found.count < count; found.count++) {
    node *entry = list ? read_as(in, list->items[found.count], NODE_MAP, "a law's keys") : at;
    const creep_law own = read_one_law((law_keys){in, entry, list ? at : NULL}, found.method, form,
                                       form.is_material && !(is_fitted && list));
    bool is_unclear = count > 1 && isnan(own.temperature);
    for (int i = 0; i < found.count; i++)
      is_unclear = is_unclear || found.laws[i].temperature == own.temperature;
    if (entry && is_unclear)
      reader_fail(in, entry, "each of several laws needs a 'temperature' of its own. Give one");
    found.laws[found.count] = own;
  }
  if (found.count > 1 && in->status == TALIK_OK)
    qsort(found.laws, (size_t)found.count, sizeof *found.laws, by_temperature);
  return found;
}
