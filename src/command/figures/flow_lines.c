#include "command/figures/flow_lines.h"

#include "command/figures/shading.h"

#include <math.h>

#define DRY_GROUND ((colour){0.9, 0.89, 0.86})

static const double front_tolerance = 1e-6; /* K */

talik_status flow_lines_of(arena *memory, const section *ground, const field *head,
                           flow_lines *lines) {
  const mesh *grid = ground->true_grid ? ground->true_grid : ground->grid;
  const double *stream =
      result_reals(ground->result, "/final/stream_function", grid->node_count, 1);
  const double *temperature =
      result_reals(ground->result, "/nodal/temperature", grid->node_count, 1);
  const double near = 1e-7 * mesh_extent(grid);
  *lines = (flow_lines){.heads = {INFINITY, -INFINITY, 0}};
  NEW(memory, lines->stream, grid->element_count);
  NEW(memory, lines->pressure_head, grid->element_count);
  for (int e = 0; e < grid->element_count; e++)
    for (int n = 0; n < Q8_NODES; n++) {
      const int node = grid->elements[e][n];
      lines->stream[e][n] = stream ? stream[node] : 0;
      lines->pressure_head[e][n] = head->values[e][n] - grid->nodes[node].y - near;
      const double warmth =
          temperature ? temperature[node] - ground->freezing_points[ground->material_of[e]] : 0;
      if (warmth < -front_tolerance) /* frozen ground is drawn as dry */
        lines->pressure_head[e][n] = -mesh_extent(grid);
      if (lines->pressure_head[e][n] > 0) {
        lines->heads.low = fmin(lines->heads.low, head->values[e][n]);
        lines->heads.high = fmax(lines->heads.high, head->values[e][n]);
      }
    }
  lines->step = stream ? talik_result_number(ground->result, "discharge") / FLOW_CHANNELS : 0;
  return TALIK_OK;
}

/* The first and the last flow line bound the flow, so they are left to the outline. */
void draw_flow_lines(canvas *page, const frame *axes, const mesh *grid, const flow_lines *lines) {
  trace_negative(page, axes, grid, lines->pressure_head);
  canvas_colour(page, DRY_GROUND);
  cairo_fill(page->pen);
  for (int i = 1; i < FLOW_CHANNELS && lines->step > 0; i++)
    trace_contours(page, axes, grid, lines->stream, i * lines->step, 0);
  canvas_stroke(page, FLOW_LINE);
}
