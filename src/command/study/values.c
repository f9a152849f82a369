#include "command/study/values.h"

#include "base/units.h"
#include "input/formats/decode.h"

#include <math.h>
#include <string.h>

bool range_parse(arena *memory, const char *text, int count, double *numbers, const char **unit) {
  const char *common = "";
  for (int i = 0; i < count; i++) {
    const size_t length = strcspn(text, ":");
    const char *part = text_trimmed(memory, text, length);
    const char *rest = text_scan_number(part, &numbers[i]);
    if (rest == part || !isfinite(numbers[i]) || (text[length] == ':') != (i < count - 1))
      return false;
    rest += strspn(rest, " ");
    if (*rest && *common && !text_equal(rest, common))
      return false;
    common = *rest ? rest : common;
    text += length + 1;
  }
  *unit = *common ? text_format(memory, " %s", common) : "";
  return true;
}

static talik_status add_range(arena *memory, const char *item, axis *parsed, talik_error *error) {
  double range[3];
  const char *unit;
  if (!range_parse(memory, item, 3, range, &unit) || range[2] == 0)
    return FAIL_INPUT(error,
                      "%s=%s: write a range as START:STOP:STEP, in one unit and with a step that "
                      "is not zero",
                      parsed->key, item);
  /* The ends give the direction, whatever the step's sign. */
  const double step = copysign(range[2], range[1] - range[0]);
  const double steps = floor((range[1] - range[0]) / step + 1e-9);
  if (!(steps + parsed->count < MOST_POINTS))
    return FAIL_INPUT(error, "%s=%s: that passes the limit of %d points. Take a larger step",
                      parsed->key, item, MOST_POINTS);
  for (int i = 0; i <= (int)steps; i++) {
    const double value = range[0] + i * step;
    APPEND(memory, parsed->values, parsed->count,
           text_format(memory, "%.12g%s", fabs(value) < 1e-9 * fabs(step) ? 0 : value, unit));
  }
  return TALIK_OK;
}

/* The closing quote, or NULL. Within double quotes a backslash escapes, and '' is one quote. */
static const char *closing_quote(const char *opening) {
  for (const char *at = opening + 1; *at; at++) {
    if (*opening == '"' ? at[0] == '\\' && at[1] : at[0] == '\'' && at[1] == '\'')
      at++;
    else if (*at == *opening)
      return at;
  }
  return NULL;
}

size_t list_item_length(const char *text) {
  int depth = 0;
  char previous = ',';
  const char *at = text;
  for (; *at && (*at != ',' || depth > 0); at++) {
    /* As in YAML, a quote opens only at the start of a value: that of 6" pipe is a letter. */
    if (strchr("\"'", *at) && strchr(depth > 0 ? "[{,:" : ",", previous) && closing_quote(at))
      at = closing_quote(at);
    else
      depth += (strchr("[{(", *at) != NULL) - (depth > 0 && strchr("]})", *at));
    previous = (char)(*at == ' ' ? previous : *at);
  }
  return (size_t)(at - text);
}

/* What follows the number in "20 MPa". Empty for any other value, such as a formula. */
static const char *unit_of(const char *value) {
  double number;
  const char *rest = text_scan_number(value, &number);
  if (rest == value)
    return "";
  rest += strspn(rest, " ");
  for (quantity kind = 0; kind < QUANTITY_COUNT; kind++)
    if (units_is_spelling(rest, kind))
      return rest;
  return "";
}

const char *axis_unit_doubt(arena *memory, const axis *parsed) {
  for (int i = 1; i < parsed->count; i++) {
    const char *plain = parsed->values[i - 1], *unit = unit_of(parsed->values[i]);
    double number;
    if (*unit && text_is_number(plain, &number))
      return text_format(memory,
                         "%s: '%s' is read in the key's own unit, not in %s like the value after "
                         "it. If you meant %s, write the unit after every value",
                         parsed->key, plain, unit, unit);
  }
  return NULL;
}

static talik_status drop_repeats(arena *memory, axis *parsed) {
  const size_t slots = 2 * (size_t)parsed->count + 1;
  const char **seen;
  int kept = 0;
  NEW(memory, seen, slots);
  for (int i = 0; i < parsed->count; i++) {
    const char *value = parsed->values[i];
    size_t slot = text_hash(TEXT_HASH_START, value, strlen(value)) % slots;
    while (seen[slot] && !text_equal(seen[slot], value))
      slot = (slot + 1) % slots;
    if (!seen[slot])
      seen[slot] = parsed->values[kept++] = value;
  }
  parsed->count = kept;
  return TALIK_OK;
}

talik_status axis_parse(arena *memory, const char *key, const char *text, axis *parsed,
                        talik_error *error) {
  *parsed = (axis){.key = key};
  TRY(text_decode(memory, key, text, strlen(text), &text, error));
  for (const char *rest = text;; rest++) {
    const size_t length = list_item_length(rest);
    const char *item = text_trimmed(memory, rest, length);
    double number;
    if (!*item)
      return FAIL_INPUT(error, "%s=%s: a value is empty. Write -2,-4,-6 or START:STOP:STEP", key,
                        text);
    if (text_scan_number(item, &number) != item && strchr(item, ':'))
      TRY(add_range(memory, item, parsed, error));
    else
      APPEND(memory, parsed->values, parsed->count, item);
    rest += length;
    if (!*rest)
      return drop_repeats(memory, parsed);
  }
}
