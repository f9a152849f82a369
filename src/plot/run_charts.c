#include "plot/run_charts.h"

#include "io/result_mesh.h"
#include "plot/wording.h"

#include <math.h>

static int rows_at(const talik_result *result, const char *path) {
  const talik_array *array = talik_result_array(result, path);
  return array ? (int)array->shape[0] : 0;
}

/* Adds nothing unless both datasets are there, and of one length. */
static talik_status add_pair(arena *memory, const talik_result *result, const char *x_path,
                             const char *y_path, legend_entry style, chart *plot) {
  const int count = rows_at(result, x_path);
  const double *x = result_reals(result, x_path, count, 1),
               *y = result_reals(result, y_path, count, 1);
  return x && y ? chart_add(memory, plot, x, y, count, style) : TALIK_OK;
}

static talik_status keep(arena *memory, chart plot, chart_list *list) {
  if (plot.count && !plot.curves[0].is_level)
    APPEND(memory, list->charts, list->count, plot);
  return TALIK_OK;
}

static const char *main_label(arena *memory, const talik_result *result) {
  const char *key = result_main_key(result) ? result_main_key(result) : "factor";
  return label_with_unit(memory, words_of_key(memory, key, true), unit_of_key(key));
}

static talik_status path_chart(arena *memory, const talik_result *result, chart_list *list) {
  const bool is_driven = rows_at(result, "/path/reaction") > 0;
  const bool is_stepped = text_equal(talik_result_text(result, "analysis"), "gravity-stepping");
  const double limit = talik_result_number(result, is_driven ? "reaction" : "limit_load_factor");
  chart plot = {.x.label = "Settlement (m)",
                .y.label = is_driven ? "Reaction (kN/m)" : "Load factor"};
  legend_entry style = series_style(is_stepped ? "load steps" : "stored states", 0, true);
  style.line.is_dashed = !is_stepped; /* the way between them is not known */
  TRY(add_pair(memory, result, "/path/settlement",
               is_driven ? "/path/reaction" : "/path/load_factor", style, &plot));
  if (!is_driven || !is_stepped)
    TRY(chart_add_level(memory, &plot, limit, text_format(memory, "limit, %#.4g", limit)));
  return keep(memory, plot, list);
}

static talik_status history_charts(arena *memory, const talik_result *result, chart_list *list) {
  const int count = rows_at(result, "/history/year");
  const double *years = result_reals(result, "/history/year", count, 1);
  const double required = talik_result_number(result, "required_factor");
  const double span = years ? years[count - 1] - years[0] : 0;
  const bool is_dated = span > 0.4 && span < 1e6;
  const char *time = is_dated ? "year" : "day";
  const ruler x = is_dated ? (ruler){years[0], years[count - 1], "Date", .kind = RULER_DATE}
                           : (ruler){.label = "Time (days)"};
  chart factor = {x, {.label = main_label(memory, result)}, .is_low = true};
  chart depth = {x,
                 {.label = "Depth (m)", .is_reversed = true},
                 .is_low = rows_at(result, "/dates/factor") > 0};
  legend_entry dates = series_style("at the dates checked", 0, true);
  dates.line.width = 0.4;
  TRY(add_pair(memory, result, text_format(memory, "/dates/%s", time), "/dates/factor", dates,
               &factor));
  double low = required, high = 0;
  for (int i = 0; factor.count && i < factor.curves[0].line.count; i++) {
    low = fmin(low, factor.curves[0].line.points[i].y);
    high = fmax(high, factor.curves[0].line.points[i].y);
  }
  /* Frozen ground can be a hundred times as safe as thawed, and the low values matter most. */
  factor.y.kind = low > 0 && high > 8 * low ? RULER_LOG : RULER_LINEAR;
  TRY(chart_add_level(memory, &factor, required, text_format(memory, "required, %g", required)));
  TRY(keep(memory, factor, list));
  for (int k = 0; k < 2; k++)
    TRY(add_pair(memory, result, text_format(memory, "/history/%s", time),
                 k ? "/history/freeze_depth" : "/history/thaw_depth",
                 series_style(k ? "freeze depth" : "thaw depth", 1 - k, false), &depth));
  return keep(memory, depth, list);
}

static talik_status convergence_chart(arena *memory, const talik_result *result, chart_list *list) {
  const talik_array *elements = talik_result_array(result, "/refinement/elements");
  const int count = rows_at(result, "/refinement/elements");
  const double *factors = result_reals(result, "/refinement/factor", count, 1);
  chart plot = {.x = {.label = "Elements", .kind = RULER_LOG},
                .y.label = main_label(memory, result)};
  double *counts;
  if (!elements || !elements->integers || !factors)
    return TALIK_OK;
  NEW(memory, counts, count);
  for (int i = 0; i < count; i++)
    counts[i] = elements->integers[i];
  TRY(chart_add(memory, &plot, counts, factors, count, series_style(NULL, 0, true)));
  return keep(memory, plot, list);
}

static const char *curve_label(arena *memory, const talik_result *result, int curve, char axis) {
  const char *path = text_format(memory, "/curves/%d/%c", curve, axis);
  const char *label = result_document_at(result, text_format(memory, "%s_label", path));
  const talik_array *values = talik_result_array(result, path);
  return label_with_unit(memory, words_of_key(memory, label ? label : "", true),
                         values ? values->units : "");
}

/* Curves with the same labels on both axes share a chart. */
static talik_status curve_charts(arena *memory, const talik_result *result, chart_list *list) {
  for (int n = 0; rows_at(result, text_format(memory, "/curves/%d/x", n)); n++) {
    const char *group = text_format(memory, "/curves/%d", n);
    chart fresh = {.x.label = curve_label(memory, result, n, 'x'),
                   .y.label = curve_label(memory, result, n, 'y')};
    chart *plot = &fresh;
    for (int i = 0; i < list->count; i++)
      if (text_equal(list->charts[i].x.label, fresh.x.label) &&
          text_equal(list->charts[i].y.label, fresh.y.label))
        plot = &list->charts[i];
    const char *x = text_format(memory, "%s/x", group);
    const char *label = result_document_at(result, text_format(memory, "%s/label", group));
    legend_entry style = series_style(label, plot->count, rows_at(result, x) == 1);
    style.line.width = style.shape ? 0 : style.line.width;
    TRY(add_pair(memory, result, x, text_format(memory, "%s/y", group), style, plot));
    TRY(keep(memory, fresh, list));
  }
  return TALIK_OK;
}

talik_status charts_of(arena *memory, const talik_result *result, view_kind kind,
                       chart_list *list) {
  *list = (chart_list){0};
  switch (kind) {
  case VIEW_PATH:
    return path_chart(memory, result, list);
  case VIEW_HISTORY:
    return history_charts(memory, result, list);
  case VIEW_CONVERGENCE:
    return convergence_chart(memory, result, list);
  default:
    return curve_charts(memory, result, list);
  }
}
