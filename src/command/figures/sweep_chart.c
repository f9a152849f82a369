#include "command/figures/sweep_chart.h"

#include "command/draw/chart.h"
#include "command/figures/sweep_words.h"
#include "command/figures/wording.h"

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

/* A factor that was not found is shown by what is known of it: a bracket, or a mark at zero. */
static talik_status mark_doubt(arena *memory, const sweep_table *table, int row, double place,
                               bool is_named, chart *doubts) {
  const char *outcome = sweep_table_outcome(table, row);
  const double places[] = {place, place};
  const double bounds[] = {
      sweep_table_number(table, row, sweep_table_column(table, "lower_bound")),
      sweep_table_number(table, row, sweep_table_column(table, "upper_bound"))};
  const double *x = is_named ? bounds : places, *y = is_named ? places : bounds;
  if (text_equal(outcome, "unstable"))
    return chart_add(memory, doubts, x, y, 1,
                     (legend_entry){"unstable", {.tint = INK}, .shape = MARK_DOWN});
  if (!text_equal(outcome, "undecided") || isnan(bounds[0]))
    return TALIK_OK;
  if (isnan(bounds[1]))
    return chart_add(memory, doubts, x, y, 1,
                     (legend_entry){"undecided: at least this", {.tint = GREY}, .shape = MARK_UP});
  return chart_add(
      memory, doubts, x, y, 2,
      (legend_entry){"undecided: within this bracket", .line = {.tint = GREY, .width = 2}});
}

static talik_status add_bar(arena *memory, proved_range range, double place, bool is_named,
                            series *bars) {
  const double ends[] = {range.lower, range.upper};
  for (int k = 0; k < 2; k++)
    APPEND(memory, bars->line.points, bars->line.count,
           is_named ? (point){ends[k], place} : (point){place, ends[k]});
  return TALIK_OK;
}

static talik_status gather_curves(arena *memory, const sweep_table *table, int key, int output,
                                  bool is_main, chart *plot, talik_error *error) {
  const char **labels = NULL, **names = NULL;
  const bool is_named = plot->y.kind == RULER_NAMES;
  const bool is_factor = text_equal(table->names[output], "limit_load_factor") ||
                         text_equal(table->names[output], "safety_factor");
  chart doubts = {0};
  series bars = {.style = bar_style("proved interval")};
  series open = {.style = {"bounds apart: at least this", {.tint = INK}, .shape = MARK_UP}};
  int label_count = 0, name_count = 0, curve, place = 0;
  for (int row = 0; row < table->row_count; row++) {
    double x = 0;
    const bool is_in_doubt = is_factor && outcome_needs_saying(sweep_table_outcome(table, row));
    const double y = is_in_doubt ? NAN : sweep_table_number(table, row, output);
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
    const proved_range range = sweep_table_range(table, row, output);
    const bool is_open = is_main && is_only_lower_bound(range);
    const point at = is_named ? (point){y, place} : (point){x, y};
    APPEND(memory, line->points, line->count,
           !is_open   ? at
           : is_named ? (point){NAN, place}
                      : (point){x, NAN});
    if (is_open)
      APPEND(memory, open.line.points, open.line.count, at);
    if (is_in_doubt)
      TRY(mark_doubt(memory, table, row, is_named ? place : x, is_named, &doubts));
    if (!is_main || !isfinite(y))
      continue;
    if (is_proved(range))
      TRY(add_bar(memory, range, is_named ? place : x, is_named, &bars));
    else
      bars.style.label = "proved interval; a point without one is not proved";
  }
  for (series *one = plot->curves; one < plot->curves + plot->count; one++)
    if (is_named || one->line.count == 1)
      one->style.line.width = 0; /* nothing lies between two names */
    else
      qsort(one->line.points, (size_t)one->line.count, sizeof(point), by_x);
  if (bars.line.count)
    APPEND(memory, plot->curves, plot->count, bars);
  if (open.line.count)
    APPEND(memory, plot->curves, plot->count, open);
  for (int i = 0; i < doubts.count; i++)
    APPEND(memory, plot->curves, plot->count, doubts.curves[i]);
  if (is_named)
    plot->y = (ruler){-0.5, name_count - 0.5, plot->y.label, RULER_NAMES, true, names};
  return TALIK_OK;
}

talik_status sweep_chart(arena *memory, const sweep_table *table, int output, bool is_main,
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
  plot->has_margin = true;
  TRY(gather_curves(memory, table, key, output, is_main, plot, error));
  const double required = sweep_required_factor(table);
  if (is_main && unit && !isnan(required))
    TRY(chart_add_level(memory, plot, required, text_format(memory, "required, %g", required)));
  chart_adjust(plot, request->is_log, request->scene.low, request->scene.high);
  *made = (panel){text_format(memory, "%s against %s", words_of_key(memory, name, true),
                              words_of_key(memory, table->names[key], false)),
                  chart_paint, plot, .across = 1};
  return TALIK_OK;
}
