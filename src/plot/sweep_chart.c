/* A sweep's numbers, as a chart and in words. */
#include "plot/chart.h"
#include "plot/sweep_figure.h"
#include "plot/wording.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_CURVES = 70 };

/* The unit that follows the number in every cell, or NULL if the values are not such numbers. */
static const char *common_unit(const sweep_table *table, int column) {
  const char *unit = NULL;
  for (int row = 0; row < table->row_count; row++) {
    double value;
    const char *cell = table->rows[row][column], *rest = text_scan_number(cell, &value);
    if (rest == cell || (unit && !text_equal(unit, rest + strspn(rest, " "))))
      return NULL;
    unit = rest + strspn(rest, " ");
  }
  return unit;
}

/* The first key that varies over numbers, or else the first that varies. */
static int usual_key(const sweep_table *table) {
  int best = 0, best_merit = 0;
  for (int column = 0; column < table->key_count; column++) {
    const int merit = 2 * sweep_table_varies(table, column) + (common_unit(table, column) != NULL);
    best = merit > best_merit ? column : best;
    best_merit = merit > best_merit ? merit : best_merit;
  }
  return best;
}

/* The place of a text in a list, to which it is added if new. */
static talik_status place_in(arena *memory, const char ***list, int *count, const char *text,
                             int *place) {
  for (*place = 0; *place < *count; ++*place)
    if (text_equal((*list)[*place], text))
      return TALIK_OK;
  APPEND(memory, *list, *count, text);
  return TALIK_OK;
}

static int by_x(const void *a, const void *b) {
  const double left = ((const point *)a)->x, right = ((const point *)b)->x;
  return (left > right) - (left < right);
}

static talik_status gather_curves(arena *memory, const sweep_table *table, int key, int output,
                                  chart *plot, talik_error *error) {
  const char **labels = NULL, **names = NULL;
  const bool is_named = plot->y.kind == RULER_NAMES;
  int label_count = 0, name_count = 0, curve, place = 0;
  for (int row = 0; row < table->row_count; row++) {
    double x = 0;
    const double y = sweep_table_number(table, row, output);
    TRY(place_in(memory, &labels, &label_count, sweep_table_label(memory, table, row, key),
                 &curve));
    if (is_named)
      TRY(place_in(memory, &names, &name_count, table->rows[row][key], &place));
    else
      text_scan_number(table->rows[row][key], &x);
    if (label_count > MOST_CURVES || name_count > MOST_TICKS)
      return FAIL_INPUT(error,
                        "%s: the chart would have too many curves or names to read. Choose points "
                        "with --only KEY=VALUES",
                        table->source);
    if (curve == plot->count)
      APPEND(memory, plot->curves, plot->count,
             (series){.style = series_style(labels[curve], curve, true)});
    polyline *line = &plot->curves[curve].line;
    APPEND(memory, line->points, line->count, is_named ? (point){y, place} : (point){x, y});
  }
  for (series *one = plot->curves; one < plot->curves + plot->count; one++)
    if (is_named)
      one->style.line.width = 0; /* nothing lies between two names */
    else
      qsort(one->line.points, (size_t)one->line.count, sizeof(point), by_x);
  if (is_named)
    plot->y = (ruler){-0.5, name_count - 0.5, plot->y.label, RULER_NAMES, true, names};
  return TALIK_OK;
}

talik_status sweep_chart(arena *memory, const sweep_table *table, int output,
                         const figure_request *request, panel *made, talik_error *error) {
  int key = usual_key(table);
  chart *plot;
  NEW(memory, plot, 1);
  if (request->against)
    TRY(sweep_table_key(memory, table, request->against, &key, error));
  const char *unit = common_unit(table, key), *name = table->names[output];
  const char *key_words = words_of_key(memory, table->names[key], true);
  const ruler values = {
      .label = label_with_unit(memory, words_of_key(memory, name, true), unit_of_key(name))};
  /* Names are read best down the side. */
  plot->x = unit ? (ruler){.label = label_with_unit(memory, key_words,
                                                    *unit ? unit : unit_of_key(table->names[key]))}
                 : values;
  plot->y = unit ? values : (ruler){.label = key_words, .kind = RULER_NAMES};
  TRY(gather_curves(memory, table, key, output, plot, error));
  chart_adjust(plot, request->is_log, request->scene.low, request->scene.high);
  *made = (panel){text_format(memory, "%s against %s", words_of_key(memory, name, true),
                              words_of_key(memory, table->names[key], false)),
                  chart_paint, plot, .across = 1};
  return TALIK_OK;
}

static void say_outcomes(const sweep_table *table, text_buffer *words) {
  static const char *const outcomes[] = {"collapse",  "settlement", "unbounded", "unstable",
                                         "undecided", "incomplete", "invalid"};
  const char *joint = ": ";
  text_add(words, "%d point%s", table->row_count, table->row_count == 1 ? "" : "s");
  for (int k = 0; k < COUNT_OF(outcomes); k++) {
    int count = 0;
    for (int row = 0; row < table->row_count; row++)
      count += text_equal(table->rows[row][table->key_count], outcomes[k]);
    if (count)
      text_add(words, "%s%d %s", joint, count, outcomes[k]);
    joint = count ? ", " : joint;
  }
  text_add(words, ".");
}

const char *sweep_answer(arena *memory, const sweep_table *table, const sweep_facts *facts) {
  text_buffer words = {.memory = memory};
  int ends[2] = {-1, -1};
  double values[2] = {INFINITY, -INFINITY};
  for (int row = 0; row < table->row_count; row++) {
    const double value = sweep_table_number(table, row, facts->main_column);
    for (int k = 0; k < 2; k++)
      if (k ? value > values[k] : value < values[k]) {
        values[k] = value;
        ends[k] = row;
      }
  }
  if (ends[0] >= 0) {
    const char *name = table->names[facts->main_column], *unit = unit_of_key(name);
    const bool is_even = values[0] == values[1];
    text_add(&words, "The %s %s", words_of_key(memory, name, false), is_even ? "is" : "runs from");
    for (int k = 0; k < 2 - is_even; k++) {
      text_add(&words, "%s %s%s%s", k ? " to" : "", number_label(memory, values[k], 4),
               *unit ? " " : "", unit);
      if (!is_even)
        text_add(&words, " (%s)", sweep_table_label(memory, table, ends[k], -1));
    }
    text_add(&words, ". ");
  }
  say_outcomes(table, &words);
  return text_of(&words);
}
