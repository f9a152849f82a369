#include "command/figures/overlay.h"

#include "command/figures/shading.h"

#include <math.h>

/* From the current point, along the parabola through the side's three nodes. */
static void follow_side(canvas *page, const frame *axes, const mesh *grid, int side) {
  int nodes[3];
  mesh_side_nodes(grid, side, nodes);
  const point a = frame_place(axes, grid->nodes[nodes[0]]);
  const point middle = frame_place(axes, grid->nodes[nodes[1]]);
  const point b = frame_place(axes, grid->nodes[nodes[2]]);
  const point bulge = {middle.x - (a.x + b.x) / 2, middle.y - (a.y + b.y) / 2};
  if (!cairo_has_current_point(page->pen))
    cairo_move_to(page->pen, a.x, a.y);
  if (hypot(bulge.x, bulge.y) < 0.03)
    cairo_line_to(page->pen, b.x, b.y);
  else
    cairo_curve_to(page->pen, (2 * a.x + b.x + 4 * bulge.x) / 3, (2 * a.y + b.y + 4 * bulge.y) / 3,
                   (a.x + 2 * b.x + 4 * bulge.x) / 3, (a.y + 2 * b.y + 4 * bulge.y) / 3, b.x, b.y);
}

talik_status trace_outline(canvas *page, const frame *axes, const mesh *grid) {
  int *leaving, nodes[3]; /* [node] the boundary side that starts there, plus one */
  NEW(page->memory, leaving, grid->node_count);
  for (int i = 0; i < grid->boundary.count; i++) {
    mesh_side_nodes(grid, grid->boundary.members[i], nodes);
    leaving[nodes[0]] = grid->boundary.members[i] + 1;
  }
  for (int start = 0; start < grid->node_count; start++) {
    if (!leaving[start])
      continue;
    cairo_new_sub_path(page->pen);
    for (int node = start; leaving[node]; node = nodes[2]) {
      mesh_side_nodes(grid, leaving[node] - 1, nodes);
      follow_side(page, axes, grid, leaving[node] - 1);
      leaving[node] = 0;
    }
    cairo_close_path(page->pen);
  }
  return TALIK_OK;
}

void trace_sides(canvas *page, const frame *axes, const mesh *grid, const int *sides, int count) {
  for (int i = 0; i < count; i++) {
    cairo_new_sub_path(page->pen);
    follow_side(page, axes, grid, sides[i]);
  }
}

void fill_materials(canvas *page, const frame *axes, const section *ground) {
  const mesh *grid = ground->grid;
  canvas_colour(page, area_colour(0));
  cairo_paint(page->pen);
  for (int material = 1; material < ground->material_count; material++) {
    for (int e = 0; e < grid->element_count; e++) {
      cairo_new_sub_path(page->pen);
      for (int s = 0; s < Q8_SIDES && ground->material_of[e] == material; s++)
        follow_side(page, axes, grid, Q8_SIDES * e + s);
    }
    canvas_colour(page, area_colour(material));
    cairo_fill(page->pen);
  }
}

void draw_elements(canvas *page, const frame *axes, const mesh *grid) {
  static const double widths[] = {0.08, 0.16, 0.3};
  const colour tint = {0.3, 0.3, 0.33};
  const q8_shape middle = q8_shape_at(0, 0);
  const double scale = axes->inside.width / (axes->x.high - axes->x.low);
  for (int grade = 0; grade < COUNT_OF(widths); grade++) {
    for (int e = 0; e < grid->element_count; e++) {
      double jacobian[2][2];
      const double size = 2 * scale * sqrt(fabs(mesh_jacobian(grid, e, &middle, jacobian)));
      if ((size > 2) + (size > 6) != grade || !element_is_in(grid, e, frame_window(axes)))
        continue;
      /* Of the two elements at a side, one runs along it from the lower node. */
      for (int s = 0; s < Q8_SIDES; s++)
        if (grid->elements[e][s] < grid->elements[e][(s + 1) % Q8_SIDES])
          trace_sides(page, axes, grid, &(int){Q8_SIDES * e + s}, 1);
    }
    canvas_colour(page, tint);
    cairo_set_line_width(page->pen, widths[grade]);
    cairo_stroke(page->pen);
  }
}

void draw_triangles(canvas *page, const frame *axes, const bound_field *found) {
  for (int t = 0; t < found->count; t++) {
    point corners[3];
    bound_field_corners(found, t, corners);
    /* Of the two triangles at a side, one runs along it from the lower point. */
    for (int s = 0; s < 3; s++)
      if (found->triangles[3 * t + s] < found->triangles[3 * t + (s + 1) % 3])
        frame_trace(page, axes, (point[]){corners[s], corners[(s + 1) % 3]}, 2);
  }
  canvas_stroke(page, (stroke){.tint = {0.62, 0.62, 0.65}, .width = 0.16});
}

void draw_water_table(canvas *page, const frame *axes, const section *ground, stroke style) {
  const polyline *water = &ground->water_table;
  const double left = ground->grid->lowest.x, right = ground->grid->highest.x;
  cairo_new_sub_path(page->pen);
  for (int i = -1; i <= water->count; i++) {
    const double end = i < 0 ? left : right;
    const bool is_end = i < 0 || i == water->count;
    const point at = is_end ? (point){end, polyline_level(water, end)} : water->points[i];
    if (at.x >= left && at.x <= right)
      cairo_line_to(page->pen, frame_place(axes, at).x, frame_place(axes, at).y);
  }
  canvas_stroke(page, style);
  const double x = 0.88 * fmax(left, axes->x.low) + 0.12 * fmin(right, axes->x.high);
  const point sign = frame_place(axes, (point){x, polyline_level(water, x)});
  canvas_mark(page, MARK_DOWN, (point){sign.x, sign.y - 3.5}, 2.4, style.tint);
}

support_kind support_at(const section *ground, int node) {
  return ground->fixed
             ? (support_kind)((ground->fixed[2 * node] != 0) + (ground->fixed[2 * node + 1] != 0))
             : SUPPORT_NONE;
}

static void draw_support(canvas *page, support_kind kind, point at, point outward) {
  const double size = 4.2;
  if (kind == SUPPORT_ROLLER) {
    canvas_mark(page, MARK_CIRCLE, (point){at.x + 2 * outward.x, at.y + 2 * outward.y}, 1.7, GREY);
    return;
  }
  cairo_move_to(page->pen, at.x, at.y);
  for (int way = -1; way <= 1; way += 2)
    cairo_line_to(page->pen, at.x + size * (outward.x + 0.6 * way * outward.y),
                  at.y + size * (outward.y - 0.6 * way * outward.x));
  canvas_colour(page, GREY);
  cairo_fill(page->pen);
}

bool has_room_among(const polyline *drawn, point at, double spacing) {
  for (int d = 0; d < drawn->count; d++)
    if (!(hypot(drawn->points[d].x - at.x, drawn->points[d].y - at.y) > spacing))
      return false;
  return true;
}

/* Evenly along each side, and no closer together than they can be seen. */
talik_status draw_supports(canvas *page, const frame *axes, const section *ground) {
  enum { SPACING = 12, MOST_ON_A_SIDE = 200 };
  const mesh *grid = ground->grid;
  polyline drawn = {0};
  for (int i = 0; i < grid->boundary.count; i++) {
    int nodes[3];
    mesh_side_nodes(grid, grid->boundary.members[i], nodes);
    const support_kind kind = support_at(ground, nodes[1]);
    const point from = frame_place(axes, grid->nodes[nodes[0]]);
    const point to = frame_place(axes, grid->nodes[nodes[2]]);
    const double length = hypot(to.x - from.x, to.y - from.y);
    const int count = kind == SUPPORT_NONE ? 0 : (int)fmin(MOST_ON_A_SIDE, ceil(length / 2));
    for (int k = 0; k < count; k++) {
      const double share = (k + 0.5) / count;
      const point at = {from.x + share * (to.x - from.x), from.y + share * (to.y - from.y)};
      if (!has_room_among(&drawn, at, SPACING))
        continue;
      APPEND(page->memory, drawn.points, drawn.count, at);
      draw_support(page, kind, at, (point){(from.y - to.y) / length, (to.x - from.x) / length});
    }
  }
  return TALIK_OK;
}
