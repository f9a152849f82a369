#include "command/figures/shading.h"

#include <math.h>

enum { MOST_CUTS = 8 };

typedef struct {
  point at; /* on the page */
  double value;
} vertex;

typedef void (*triangle_visitor)(void *context, const vertex corners[3]);

extent frame_window(const frame *axes) {
  return (extent){{axes->x.low, axes->y.low}, {axes->x.high, axes->y.high}};
}

/* Even, so that the midside nodes are vertices. */
static int cuts_for(const frame *axes, const mesh *grid, int element) {
  const point a = frame_place(axes, grid->nodes[grid->elements[element][0]]);
  const point b = frame_place(axes, grid->nodes[grid->elements[element][2]]);
  const double diagonal = hypot(a.x - b.x, a.y - b.y);
  return diagonal < 6 ? 2 : diagonal < 14 ? 4 : MOST_CUTS;
}

static void visit_triangles(const frame *axes, const mesh *grid, element_values *values,
                            triangle_visitor visit, void *context) {
  q8_shape shapes[MOST_CUTS + 1][MOST_CUTS + 1];
  for (int j = 0; j <= MOST_CUTS; j++)
    for (int i = 0; i <= MOST_CUTS; i++)
      shapes[j][i] = q8_shape_at(2.0 * i / MOST_CUTS - 1, 2.0 * j / MOST_CUTS - 1);
  for (int e = 0; e < grid->element_count; e++) {
    if (!element_is_in(grid, e, frame_window(axes)))
      continue;
    const int step = MOST_CUTS / cuts_for(axes, grid, e);
    const mesh alone = {.elements = (int[][Q8_NODES]){{0, 1, 2, 3, 4, 5, 6, 7}}};
    vertex net[MOST_CUTS + 1][MOST_CUTS + 1];
    for (int j = 0; j <= MOST_CUTS; j += step)
      for (int i = 0; i <= MOST_CUTS; i += step) {
        net[j][i] = (vertex){frame_place(axes, mesh_position(grid, e, &shapes[j][i])),
                             mesh_interpolate(&alone, 0, &shapes[j][i], values[e])};
        if (i == 0 || j == 0)
          continue;
        visit(context, (vertex[]){net[j - step][i - step], net[j - step][i], net[j][i]});
        visit(context, (vertex[]){net[j - step][i - step], net[j][i], net[j][i - step]});
      }
  }
}

/* Values at the centres of square cells that cover the frame; NaN off the ground. */
typedef struct {
  point corner;
  double cell;
  int columns, rows;
  double *values;
  const carried_stress *carried; /* if set, it gives the values, in place of the vertices */
  int triangle;                  /* of those stresses, which is being sampled */
} lattice;

static void sample_triangle(void *context, const vertex corners[3]) {
  lattice *cells = context;
  double x[3], y[3];
  for (int k = 0; k < 3; k++) {
    x[k] = (corners[k].at.x - cells->corner.x) / cells->cell - 0.5;
    y[k] = (corners[k].at.y - cells->corner.y) / cells->cell - 0.5;
  }
  const double inverse = 1 / ((x[1] - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (y[1] - y[0]));
  const int left = (int)fmax(0, ceil(fmin(x[0], fmin(x[1], x[2]))));
  const int right = (int)fmin(cells->columns - 1, floor(fmax(x[0], fmax(x[1], x[2]))));
  const int bottom = (int)fmin(cells->rows - 1, floor(fmax(y[0], fmax(y[1], y[2]))));
  for (int row = (int)fmax(0, ceil(fmin(y[0], fmin(y[1], y[2])))); row <= bottom; row++)
    for (int column = left; column <= right; column++) {
      const double dx = column - x[0], dy = row - y[0];
      const double second = (dx * (y[2] - y[0]) - dy * (x[2] - x[0])) * inverse;
      const double third = (dy * (x[1] - x[0]) - dx * (y[1] - y[0])) * inverse;
      if (second >= -1e-9 && third >= -1e-9 && second + third <= 1 + 1e-9)
        cells->values[row * cells->columns + column] =
            cells->carried ? strength_used_at(cells->carried, cells->triangle,
                                              (double[]){1 - second - third, second, third})
                           : corners[0].value + second * (corners[1].value - corners[0].value) +
                                 third * (corners[2].value - corners[0].value);
    }
}

static talik_status lay_lattice(arena *memory, const frame *axes, double cell, lattice *cells) {
  const box in = axes->inside;
  const point corner = {cell * floor(in.left / cell), cell * floor(in.top / cell)};
  *cells = (lattice){corner, cell, (int)ceil(in.width / cell) + 1, (int)ceil(in.height / cell) + 1,
                     .values = NULL};
  NEW(memory, cells->values, cells->columns * cells->rows);
  for (int i = 0; i < cells->columns * cells->rows; i++)
    cells->values[i] = NAN;
  return TALIK_OK;
}

static talik_status sample(arena *memory, const frame *axes, const mesh *grid,
                           element_values *values, double cell, lattice *cells) {
  TRY(lay_lattice(memory, axes, cell, cells));
  visit_triangles(axes, grid, values, sample_triangle, cells);
  return TALIK_OK;
}

/* A cell that the outline cuts takes a neighbour's value. */
static double value_near(const lattice *cells, int row, int column) {
  static const int steps[][2] = {{0, 0}, {1, 0}, {-1, 0}, {0, 1}, {0, -1}};
  for (int k = 0; k < COUNT_OF(steps); k++) {
    const int j = row + steps[k][0], i = column + steps[k][1];
    if (j >= 0 && j < cells->rows && i >= 0 && i < cells->columns &&
        !isnan(cells->values[j * cells->columns + i]))
      return cells->values[j * cells->columns + i];
  }
  return NAN;
}

static void paint_lattice(canvas *page, lattice cells, const colour_scale *scale) {
  cairo_surface_t *image =
      cairo_image_surface_create(CAIRO_FORMAT_RGB24, cells.columns, cells.rows);
  uint32_t *pixels = (uint32_t *)(void *)cairo_image_surface_get_data(image);
  const int stride = cairo_image_surface_get_stride(image) / (int)sizeof *pixels;
  for (int row = 0; pixels && row < cells.rows; row++)
    for (int column = 0; column < cells.columns; column++) {
      const uint32_t pixel = colour_scale_pixel(scale, value_near(&cells, row, column));
      pixels[row * stride + column] = pixel ? pixel : UINT32_MAX;
    }
  cairo_surface_mark_dirty(image);
  cairo_save(page->pen);
  cairo_translate(page->pen, cells.corner.x, cells.corner.y);
  cairo_scale(page->pen, cells.cell, cells.cell);
  cairo_set_source_surface(page->pen, image, 0, 0);
  cairo_paint(page->pen);
  cairo_restore(page->pen);
  cairo_surface_destroy(image);
}

/* Raises the cells near the element's long axis to its value. */
static void widen_element(const lattice *cells, const frame *axes, const mesh *grid, int element,
                          double value) {
  const double reach = 0.6 / cells->cell; /* points on each side */
  point middles[Q8_SIDES];
  for (int s = 0; s < Q8_SIDES; s++) {
    const point at = frame_place(axes, grid->nodes[grid->elements[element][Q8_SIDES + s]]);
    middles[s] = (point){(at.x - cells->corner.x) / cells->cell - 0.5,
                         (at.y - cells->corner.y) / cells->cell - 0.5};
  }
  const int first = hypot(middles[0].x - middles[2].x, middles[0].y - middles[2].y) <
                    hypot(middles[1].x - middles[3].x, middles[1].y - middles[3].y);
  const point a = middles[first], b = middles[first + 2], along = {b.x - a.x, b.y - a.y};
  const double length = hypot(along.x, along.y);
  const int bottom = (int)fmin(cells->rows - 1, fmax(a.y, b.y) + reach);
  const int right = (int)fmin(cells->columns - 1, fmax(a.x, b.x) + reach);
  for (int row = (int)fmin(cells->rows, fmax(0, fmin(a.y, b.y) - reach)); row <= bottom; row++)
    for (int column = (int)fmin(cells->columns, fmax(0, fmin(a.x, b.x) - reach)); column <= right;
         column++) {
      double *cell = &cells->values[row * cells->columns + column];
      if (fabs((column - a.x) * along.y - (row - a.y) * along.x) <= reach * length && *cell < value)
        *cell = value;
    }
}

talik_status shade_field(canvas *page, const frame *axes, const mesh *grid, element_values *values,
                         const bool *widened, const colour_scale *scale) {
  lattice cells;
  arena *scratch;
  NEW_ARENA(page->memory, scratch);
  TRY(sample(scratch, axes, grid, values, 1 / page->resolution, &cells));
  for (int e = 0; widened && e < grid->element_count; e++)
    if (widened[e] && element_is_in(grid, e, frame_window(axes)))
      widen_element(&cells, axes, grid, e, values[e][0]);
  paint_lattice(page, cells, scale);
  arena_free(scratch);
  return TALIK_OK;
}

talik_status shade_strength_used(canvas *page, const frame *axes, const carried_stress *carried,
                                 const colour_scale *scale) {
  lattice cells;
  arena *scratch;
  NEW_ARENA(page->memory, scratch);
  TRY(lay_lattice(scratch, axes, 1 / page->resolution, &cells));
  cells.carried = carried;
  for (; cells.triangle < carried->stress.count; cells.triangle++) {
    point corners[3];
    vertex placed[3];
    bound_field_corners(&carried->stress, cells.triangle, corners);
    for (int c = 0; c < 3; c++)
      placed[c] = (vertex){frame_place(axes, corners[c]), 0};
    sample_triangle(&cells, placed);
  }
  paint_lattice(page, cells, scale);
  arena_free(scratch);
  return TALIK_OK;
}

typedef struct {
  cairo_t *pen;
  double level, step;
} contouring;

static void cut_at(cairo_t *pen, const vertex corners[3], double level) {
  cairo_new_sub_path(pen);
  for (int k = 0; k < 3; k++) {
    const vertex a = corners[k], b = corners[(k + 1) % 3];
    const double share = (level - a.value) / (b.value - a.value);
    if ((a.value > level) != (b.value > level) && isfinite(share))
      cairo_line_to(pen, a.at.x + share * (b.at.x - a.at.x), a.at.y + share * (b.at.y - a.at.y));
  }
}

static void contour_triangle(void *context, const vertex corners[3]) {
  const contouring *lines = context;
  const double low = fmin(corners[0].value, fmin(corners[1].value, corners[2].value));
  const double high = fmax(corners[0].value, fmax(corners[1].value, corners[2].value));
  const double first =
      lines->step > 0 ? lines->level + lines->step * (floor((low - lines->level) / lines->step) + 1)
                      : lines->level;
  for (int i = 0; i < (lines->step > 0 ? MOST_TICKS : 1) && first + i * lines->step < high; i++)
    cut_at(lines->pen, corners, first + i * lines->step);
}

void trace_contours(canvas *page, const frame *axes, const mesh *grid, element_values *values,
                    double level, double step) {
  visit_triangles(axes, grid, values, contour_triangle, &(contouring){page->pen, level, step});
}

static void outline_negative(void *pen, const vertex corners[3]) {
  cairo_new_sub_path(pen);
  for (int k = 0; k < 3; k++) {
    const vertex a = corners[k], b = corners[(k + 1) % 3];
    const double share = a.value / (a.value - b.value);
    if (a.value < 0)
      cairo_line_to(pen, a.at.x, a.at.y);
    if ((a.value < 0) != (b.value < 0))
      cairo_line_to(pen, a.at.x + share * (b.at.x - a.at.x), a.at.y + share * (b.at.y - a.at.y));
  }
}

void trace_negative(canvas *page, const frame *axes, const mesh *grid, element_values *values) {
  visit_triangles(axes, grid, values, outline_negative, page->pen);
}

talik_status draw_arrows(canvas *page, const frame *axes, const mesh *grid, const field *quantity,
                         double longest) {
  const double cell = fmax(8, axes->inside.width / 36), reach = 1.1 * cell;
  const double stretch = axes->inside.height / (axes->y.high - axes->y.low) /
                         (axes->inside.width / (axes->x.high - axes->x.low));
  lattice parts[2];
  for (int k = 0; k < 2; k++)
    TRY(sample(page->memory, axes, grid, quantity->components[k], cell, &parts[k]));
  for (int row = 0; row < parts[0].rows; row++)
    for (int column = 0; column < parts[0].columns; column++) {
      const int i = row * parts[0].columns + column;
      const double length = hypot(parts[0].values[i], parts[1].values[i]);
      const double half = reach / 2 / fmax(longest, length) * length /
                          hypot(parts[0].values[i], stretch * parts[1].values[i]);
      const point at = {parts[0].corner.x + (column + 0.5) * cell,
                        parts[0].corner.y + (row + 0.5) * cell};
      const point way = {half * parts[0].values[i], -half * stretch * parts[1].values[i]};
      if (length > 0.12 * longest && isfinite(length))
        canvas_arrow(page, (point){at.x - way.x, at.y - way.y}, (point){at.x + way.x, at.y + way.y},
                     (stroke){.tint = length > 0.68 * longest ? PAPER : INK, .width = 0.5});
    }
  return TALIK_OK;
}
