#include "command/figures/creep_charts.h"

#include "base/calendar.h"
#include "base/units.h"
#include "command/figures/wording.h"
#include "input/formats/proved_range.h"
#include "input/formats/result_mesh.h"

typedef struct {
  int count;
  double *values; /* NULL if the result has no such times */
  double unit;    /* in days */
  const char *label;
} time_axis;

/* In years, unless the duration is short. */
static talik_status time_axis_of(arena *memory, const talik_result *result, const char *path,
                                 time_axis *axis) {
  const int count = result_rows(result, path);
  const double *days = count ? result_reals(result, path, count, 1) : NULL;
  const bool is_long = talik_result_number(result, "duration") >= DAYS_PER_YEAR;
  *axis = (time_axis){count, NULL, is_long ? DAYS_PER_YEAR : 1,
                      is_long ? "Time under load (years)" : "Time under load (days)"};
  if (!days)
    return TALIK_OK;
  NEW(memory, axis->values, count);
  for (int i = 0; i < count; i++)
    axis->values[i] = days[i] / axis->unit;
  return TALIK_OK;
}

talik_status life_chart(arena *memory, const talik_result *result, chart_list *list) {
  const char *key = result_main_key(result);
  time_axis time;
  TRY(time_axis_of(memory, result, "/life/day", &time));
  const double *factors = result_reals(result, "/life/factor", time.count, 1);
  if (!time.values || !factors || !key)
    return TALIK_OK;
  const double duration = talik_result_number(result, "duration"), at = duration / time.unit;
  const double factor = talik_result_number(result, key);
  const double short_term = talik_result_number(result, "short_term_factor");
  chart plot = {.x = {.label = time.label, .kind = RULER_LOG},
                .y.label =
                    label_with_unit(memory, words_of_key(memory, key, true), unit_of_key(key)),
                .has_margin = true};
  TRY(chart_add(memory, &plot, time.values, factors, time.count,
                series_style("estimates", 0, true)));
  legend_entry answer =
      series_style(text_format(memory, "the answer for %s, %s", duration_text(memory, duration),
                               proved_value_text(memory, result_proved_range(result))),
                   1, true);
  answer.line.width = 0;
  if (isfinite(factor))
    TRY(chart_add(memory, &plot, &at, &factor, 1, answer));
  TRY(chart_add_level(memory, &plot, short_term,
                      text_format(memory, "without creep, %#.4g", short_term)));
  APPEND(memory, list->charts, list->count, plot);
  return TALIK_OK;
}

static talik_status in_millimetres(arena *memory, const double *metres, int count,
                                   double **scaled) {
  NEW(memory, *scaled, count);
  for (int i = 0; i < count; i++)
    (*scaled)[i] = 1000 * metres[i];
  return TALIK_OK;
}

/* Primary creep starts infinitely fast, so the first instants would flatten the rest. */
static talik_status velocity_chart(arena *memory, const double *velocities, time_axis time,
                                   chart_list *list) {
  const double hidden_share = 0.005, widest_linear = 20;
  double *shown, least = INFINITY, largest = 0;
  chart plot = {.x = {0, time.values[time.count - 1], .label = time.label},
                .y.label = "Velocity (mm a year)",
                .is_low = true,
                .title = "Velocity"};
  TRY(in_millimetres(memory, velocities, time.count, &shown));
  for (int i = 0; i < time.count; i++) {
    if (time.values[i] < hidden_share * time.values[time.count - 1])
      shown[i] = NAN;
    least = fmin(least, shown[i]);
    largest = fmax(largest, shown[i]);
  }
  plot.y.kind = least > 0 && largest > widest_linear * least ? RULER_LOG : RULER_LINEAR;
  TRY(chart_add(memory, &plot, time.values, shown, time.count, series_style(NULL, 1, false)));
  if (isfinite(least))
    APPEND(memory, list->charts, list->count, plot);
  return TALIK_OK;
}

talik_status creep_charts(arena *memory, const talik_result *result, chart_list *list) {
  time_axis time;
  double *shown;
  TRY(time_axis_of(memory, result, "/creep/day", &time));
  const double *moved = result_reals(result, "/creep/displacement", time.count, 1);
  const double *velocities = result_reals(result, "/creep/velocity", time.count, 1);
  const double *reactions = result_reals(result, "/creep/reaction", time.count, 1);
  if (!time.values || !moved || !velocities)
    return TALIK_OK;
  const ruler x = {0, time.values[time.count - 1], .label = time.label};
  chart plot = {x, {.label = "Movement (mm)"}, .is_low = true, .title = "Movement"};
  TRY(in_millimetres(memory, moved, time.count, &shown));
  TRY(chart_add(memory, &plot, time.values, shown, time.count, series_style(NULL, 0, false)));
  APPEND(memory, list->charts, list->count, plot);
  TRY(velocity_chart(memory, velocities, time, list));
  if (!reactions)
    return TALIK_OK;
  plot = (chart){x, {.label = "Reaction (kN/m)"}, .is_low = true, .title = "Reaction"};
  TRY(chart_add(memory, &plot, time.values, reactions, time.count, series_style(NULL, 2, false)));
  APPEND(memory, list->charts, list->count, plot);
  return TALIK_OK;
}

/* The last reading comes first, and so is the one that a sweep shows. */
talik_status inclinometer_charts(arena *memory, const talik_result *result, chart_list *list) {
  const int count = result_rows(result, "/model/inclinometer_x");
  const int times = result_rows(result, "/model/inclinometer_day");
  const double *x = result_reals(result, "/model/inclinometer_x", count, 1);
  const double *days = result_reals(result, "/model/inclinometer_day", times, 1);
  for (int n = 0; x && days && n < count; n++) {
    const char *path = text_format(memory, "/inclinometers/%d/depth", n);
    const int points = result_rows(result, path);
    const double *depths = result_reals(result, path, points, 1);
    chart plot = {.x.label = text_format(memory, "Movement to the right at x = %.8g m (mm)", x[n]),
                  .y = {.label = "Depth (m)", .is_reversed = true},
                  .has_margin = true};
    for (int k = times; depths && k > 0; k--) {
      const double *moved = result_reals(
          result, text_format(memory, "/inclinometers/%d/displacement_%d", n, k), points, 1);
      double *shown;
      if (!moved)
        continue;
      TRY(in_millimetres(memory, moved, points, &shown));
      TRY(chart_add(memory, &plot, shown, depths, points,
                    series_style(duration_text(memory, days[k - 1]), plot.count, false)));
    }
    if (plot.count)
      APPEND(memory, list->charts, list->count, plot);
  }
  return TALIK_OK;
}
