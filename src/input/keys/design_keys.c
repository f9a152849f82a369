#include "input/keys/design_keys.h"

#include "input/formats/short_form.h"

#include <string.h>

double design_number(job *run, node *map, const char *key, quantity kind, value_range allowed,
                     double fallback) {
  return read_number(&run->in, read_key(&run->in, map, key), kind, allowed, fallback);
}

double design_required(job *run, node *map, const char *key, quantity kind, value_range allowed) {
  return read_number(&run->in, read_required(&run->in, map, key), kind, allowed, NAN);
}

double design_gradient(job *run, const node *at) {
  const char *text = read_text(&run->in, at, NULL);
  if (!text)
    return NAN;
  const char *colon = strchr(text, ':');
  double rise = 1, length;
  if ((!colon || text_is_number(text_trimmed(run->memory, text, (size_t)(colon - text)), &rise)) &&
      text_is_number(colon ? text_trimmed(run->memory, colon + 1, strlen(colon + 1)) : text,
                     &length) &&
      rise > 0 && length >= rise && length <= 1e6 * rise)
    return rise / length;
  reader_fail(&run->in, at,
              "'%s' is not a slope from 1:1 to 1:1000000. Write rise:run, such as 1:3, or the run "
              "for a rise of 1",
              text);
  return NAN;
}

const node *design_place(const job *run, const char *key) {
  const node *given = node_find(run->analysis, key);
  return given ? given : run->analysis;
}

double design_drag(job *run, node *at, double density) {
  if (node_find(at, "speed") && node_find(at, "area") && node_find(at, "drag"))
    short_form_yield_to(at, "|speed|");
  if (!at || at->kind != NODE_MAP)
    return read_number(&run->in, at, QUANTITY_FORCE, BETWEEN(0, 1e12), 0);
  const double speed = design_required(run, at, "speed", QUANTITY_SPEED, BETWEEN(0, 100));
  const double area = design_required(run, at, "area", QUANTITY_AREA, BETWEEN(0, 1e14));
  const double drag = design_required(run, at, "drag", QUANTITY_NUMBER, BETWEEN(0, 10));
  return density * drag * area * speed * speed / 2 / 1000;
}

double design_optional(job *run, node *map, const char *key, quantity kind, value_range allowed) {
  return design_number(run, map, key, kind, allowed, NAN);
}
