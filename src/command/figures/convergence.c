#include "command/figures/convergence.h"

#include "command/figures/wording.h"
#include "input/formats/proved_range.h"
#include "input/formats/result_mesh.h"

#include <math.h>

/* A first round may be far off, and would flatten the rest. So the chart reaches at most this many
 * widths of the proved interval beyond it. */
static const double widest_reach = 12;

typedef struct {
  int count; /* 0 if the result has none */
  const int *sizes;
  const double *values[2];
} rounds;

static rounds rounds_at(const talik_result *result, const char *sizes, const char *first,
                        const char *second) {
  const int count = result_rows(result, sizes);
  const rounds found = {
      count,
      count ? talik_result_array(result, sizes)->integers : NULL,
      {result_reals(result, first, count, 1), result_reals(result, second, count, 1)}};
  return found.sizes && found.values[0] && found.values[1] ? found : (rounds){0};
}

/* None unless they ended in a bound. */
static rounds proof_rounds(const talik_result *result) {
  const proved_range range = result_proved_range(result);
  return isnan(range.lower) && isnan(range.upper)
             ? (rounds){0}
             : rounds_at(result, "/bounds/refinement/triangles", "/bounds/refinement/lower",
                         "/bounds/refinement/upper");
}

/* None if they only repeat the proof's. Results of release 0.1.0 have rounds of the Q8 mesh. */
static rounds mesh_rounds(const talik_result *result) {
  const rounds proofs = proof_rounds(result),
               found = rounds_at(result, "/refinement/elements", "/refinement/factor",
                                 "/refinement/estimated_error");
  bool repeats = found.count == proofs.count;
  for (int i = 0; repeats && i < found.count; i++)
    repeats = found.sizes[i] == proofs.sizes[i];
  return repeats ? (rounds){0} : found;
}

/* With `proof: false` the rounds are still those of the bounds, and the Q8 mesh is another. */
static const char *size_name(const talik_result *result, rounds found) {
  const bool is_of_bounds = found.count && talik_result_text(result, "code_hash") &&
                            found.sizes[found.count - 1] != talik_result_number(result, "elements");
  return is_of_bounds ? "Triangles" : "Elements";
}

static talik_status add_curve(arena *memory, rounds found, int which, legend_entry style,
                              chart *plot) {
  double *sizes;
  bool has_value = false;
  NEW(memory, sizes, found.count);
  for (int i = 0; i < found.count; i++) {
    sizes[i] = found.sizes[i];
    has_value = has_value || isfinite(found.values[which][i]);
  }
  return has_value ? chart_add(memory, plot, sizes, found.values[which], found.count, style)
                   : TALIK_OK;
}

static void frame_interval(proved_range range, chart *plot) {
  const double reach = widest_reach * (range.upper - range.lower);
  double low = range.lower, high = range.upper;
  for (const series *curve = plot->curves; curve < plot->curves + plot->count; curve++)
    for (int i = 0; i < curve->line.count; i++)
      if (isfinite(curve->line.points[i].y)) {
        low = fmin(low, curve->line.points[i].y);
        high = fmax(high, curve->line.points[i].y);
      }
  if (low >= range.lower - reach && high <= range.upper + reach)
    return;
  const double margin = (range.upper - range.lower) / 2;
  plot->y.low = fmax(low - margin, range.lower - reach);
  plot->y.high = fmin(high + margin, range.upper + reach);
  ruler_round(&plot->y);
}

static talik_status add_bounds(arena *memory, const talik_result *result, chart *plot) {
  const proved_range range = result_proved_range(result);
  legend_entry upper = series_style("upper bound", 1, true);
  legend_entry lower = series_style("lower bound", 0, true);
  upper.shape = MARK_DOWN;
  lower.shape = MARK_UP;
  plot->x.label = mesh_rounds(result).count ? "Triangles of the bounds, or elements of the Q8 mesh"
                                            : "Triangles of the bounds";
  TRY(add_curve(memory, proof_rounds(result), 1, upper, plot));
  TRY(add_curve(memory, proof_rounds(result), 0, lower, plot));
  plot->has_twins = plot->count == 2;
  TRY(add_curve(memory, mesh_rounds(result), 0,
                (legend_entry){"Q8 mesh, not a bound",
                               {.tint = GREY, .width = 0.7, .is_dashed = true},
                               .shape = MARK_CIRCLE},
                plot));
  if (!plot->count)
    return TALIK_OK;
  const char *label = text_format(memory, "proved: %s", proved_range_text(memory, range));
  if (!is_proved(range))
    return chart_add_level(memory, plot, fmax(range.lower, range.upper), label);
  frame_interval(range, plot);
  return chart_add_band(memory, plot, range.lower, range.upper, label);
}

talik_status convergence_chart(arena *memory, const talik_result *result, chart_list *list) {
  const rounds meshes = mesh_rounds(result);
  chart plot = {.x = {.label = size_name(result, meshes), .kind = RULER_LOG},
                .y.label = result_main_label(memory, result)};
  if (proof_rounds(result).count)
    TRY(add_bounds(memory, result, &plot));
  else if (meshes.count)
    TRY(add_curve(memory, meshes, 0, series_style(NULL, 0, true), &plot));
  if (meshes.count && !plot.count) /* no mesh gave a factor, so the axes stay empty */
    APPEND(memory, plot.curves, plot.count, (series){0});
  if (plot.count)
    APPEND(memory, list->charts, list->count, plot);
  return TALIK_OK;
}

static void add_proof_table(const talik_result *result, rounds found, text_buffer *page) {
  const proved_range range = result_proved_range(result);
  text_add(page,
           "<p>The %s is %s. The bounds have triangles of their own, which are refined in rounds. "
           "Only the bounds that are reported were checked.</p>\n",
           words_of_key(page->memory, result_main_name(result), false),
           proved_range_words(page->memory, range));
  text_add(page, "<table><thead><tr><th>Triangles</th><th>Lower bound</th><th>Upper bound</th>"
                 "</tr></thead>\n");
  for (int i = 0; i < found.count; i++) {
    const proved_range own = {range.value, found.values[0][i], found.values[1][i]};
    text_add(page, "<tr><td>%d</td><td>%s</td><td>%s</td></tr>\n", found.sizes[i],
             isfinite(own.lower) ? proved_lower_text(page->memory, own) : "–",
             isfinite(own.upper) ? proved_upper_text(page->memory, own) : "–");
  }
  text_add(page, "</table>\n");
}

static void add_mesh_table(rounds found, const char *sizes, bool has_errors, text_buffer *page) {
  text_add(page, "<table><thead><tr><th>%s</th><th>Factor</th>%s</tr></thead>\n", sizes,
           has_errors ? "<th>Estimated error</th>" : "");
  for (int i = 0; i < found.count; i++) {
    const double factor = found.values[0][i], error = found.values[1][i];
    text_add(page, "<tr><td>%d</td><td>%s</td>", found.sizes[i],
             isfinite(factor) ? text_format(page->memory, "%#.5g", factor) : "–");
    if (has_errors)
      text_add(page, "<td>%s</td>",
               isfinite(error) ? text_format(page->memory, "%.2g%%", 100 * error) : "–");
    text_add(page, "</tr>\n");
  }
  text_add(page, "</table>\n");
}

void convergence_add_tables(const talik_result *result, text_buffer *page) {
  const rounds meshes = mesh_rounds(result), proofs = proof_rounds(result);
  const bool has_factor = !outcome_needs_saying(talik_result_text(result, "outcome"));
  const bool has_proof = is_proved(result_proved_range(result));
  if (proofs.count)
    add_proof_table(result, proofs, page);
  if (!meshes.count) {
    if (isfinite(talik_result_number(result, "lower_bound")) && has_factor && !has_proof &&
        !proofs.count)
      text_add(page, "<p>The answer is that of this one mesh, whose error was not estimated. Set "
                     "<code>analysis.accuracy</code> to refine it until the factor settles.</p>\n");
    return;
  }
  if (!has_factor)
    text_add(page,
             "<p>The last mesh gave no factor. Those of coarser meshes are not the answer.</p>\n");
  else if (has_proof)
    text_add(page, "<p>The eight-node (Q8) mesh gives the stored state. Its own "
                   "factors are not bounds.</p>\n");
  add_mesh_table(meshes, size_name(result, meshes), !has_proof, page);
}
