/* A cell with two marked corners becomes strips. One with a single marked corner, or a single
 * unmarked one, becomes nested L shapes about that corner, each of two quadrilaterals. */
#include "ground/meshing/skin.h"

#include "base/root.h"
#include "ground/geometry/pair_table.h"

#include <math.h>

enum { MOST_LAYERS = 48 };

typedef struct {
  arena *memory;
  cell_list *list;
  pair_table first_cut; /* of a side or a diagonal; the others follow it */
  int layers;
  double first_thickness;
} cutter;

typedef struct {
  int layers;
  double length; /* to be filled, in first thicknesses */
} stack;

static double overfill(const void *context, double ratio) {
  const stack *wanted = context;
  return (pow(ratio, wanted->layers) - 1) / (ratio - 1) - wanted->length;
}

/* The ratio at which the layers fill a length. */
static double growth_for(const cutter *job, double length) {
  const double steepest = 4, precision = 3e-9;
  return root_between(overfill, &(stack){job->layers, length / job->first_thickness}, 1, steepest,
                      precision);
}

/* The nodes from a marked node to an unmarked one, both ends included. A diagonal takes the growth
 * of a side beside it, or else its cells could fold. */
static talik_status cut_line(cutter *job, int outer, int inner, const double *given_shares,
                             int nodes[MOST_LAYERS + 1], double shares[MOST_LAYERS + 1]) {
  cell_list *list = job->list;
  int *first;
  TRY(pair_value(job->memory, &job->first_cut, outer, inner, &first));
  const double *from = list->nodes[outer], *to = list->nodes[inner];
  const double ratio = growth_for(job, hypot(to[0] - from[0], to[1] - from[1]));
  const bool is_new = *first < 0;
  if (is_new) {
    *first = list->node_count;
    list->node_count += job->layers - 1;
  }
  for (int j = 0; j <= job->layers; j++) {
    shares[j] =
        given_shares ? given_shares[j] : (pow(ratio, j) - 1) / (pow(ratio, job->layers) - 1);
    nodes[j] = j == 0 ? outer : (j == job->layers ? inner : *first + j - 1);
    for (int k = 0; is_new && j > 0 && j < job->layers && k < 2; k++)
      list->nodes[nodes[j]][k] = from[k] + shares[j] * (to[k] - from[k]);
  }
  return TALIK_OK;
}

static void add_quadrilateral(cell_list *list, cell item, int a, int b, int c, int d) {
  COPY(item.nodes, ((int[]){a, b, c, d}), 4);
  list->cells[list->cell_count++] = item;
}

static talik_status cut_strips(cutter *job, const cell *item, const int corners[4]) {
  int left[MOST_LAYERS + 1], right[MOST_LAYERS + 1];
  double shares[MOST_LAYERS + 1];
  TRY(cut_line(job, corners[0], corners[3], NULL, left, shares));
  TRY(cut_line(job, corners[1], corners[2], NULL, right, shares));
  for (int j = 0; j < job->layers; j++)
    add_quadrilateral(job->list, *item, left[j], right[j], right[j + 1], left[j + 1]);
  return TALIK_OK;
}

/* About corners[0], which is the only marked corner or the only unmarked one. */
static talik_status cut_nested(cutter *job, const cell *item, const int corners[4],
                               bool is_marked) {
  int lines[3][MOST_LAYERS + 1] = {{0}};
  double shares[3][MOST_LAYERS + 1] = {{0}};
  for (int turn = 0; turn < 3; turn++) {
    const int k = (int[]){0, 2, 1}[turn], far = corners[k + 1];
    for (int j = 0; k == 1 && j <= job->layers; j++)
      shares[1][j] = (shares[0][j] + shares[2][j]) / 2;
    TRY(cut_line(job, is_marked ? corners[0] : far, is_marked ? far : corners[0],
                 k == 1 ? shares[1] : NULL, lines[k], shares[k]));
  }
  for (int j = 1; j <= job->layers; j++) {
    const int out = is_marked ? j : job->layers - j, in = is_marked ? out - 1 : out + 1;
    if (j == 1)
      add_quadrilateral(job->list, *item, corners[0], lines[0][out], lines[1][out], lines[2][out]);
    for (int k = 0; j > 1 && k < 2; k++)
      add_quadrilateral(job->list, *item, lines[k][in], lines[k][out], lines[k + 1][out],
                        lines[k + 1][in]);
  }
  return TALIK_OK;
}

/* No cut fits a cell with two opposite corners marked, so it gets a third. */
static void join_opposite_marks(const cell_list *list, bool *is_marked) {
  for (bool has_changed = true; has_changed;) {
    has_changed = false;
    for (const cell *item = list->cells; item < list->cells + list->cell_count; item++) {
      const int *at = item->nodes;
      if (is_marked[at[0]] == is_marked[at[2]] && is_marked[at[1]] == is_marked[at[3]] &&
          is_marked[at[0]] != is_marked[at[1]])
        has_changed = is_marked[at[0]] = is_marked[at[1]] = true;
    }
  }
}

talik_status cells_add_skin(arena *memory, cell_list *list, bool *is_marked, int layers,
                            double first_thickness) {
  join_opposite_marks(list, is_marked);
  const cell_list before = *list;
  cutter job = {memory, list, {0}, layers < MOST_LAYERS ? layers : MOST_LAYERS, first_thickness};
  NEW(memory, list->nodes, before.node_count + 3 * job.layers * before.cell_count);
  NEW(memory, list->cells, 2 * job.layers * before.cell_count);
  COPY(list->nodes, before.nodes, before.node_count);
  list->cell_count = 0;
  for (const cell *item = before.cells; item < before.cells + before.cell_count; item++) {
    int marks = 0, start = 0, corners[4];
    for (int k = 0; k < 4; k++)
      marks += is_marked[item->nodes[k]];
    for (int k = 0; k < 4; k++)
      if (marks == 3 ? !is_marked[item->nodes[k]]
                     : is_marked[item->nodes[k]] && !is_marked[item->nodes[(k + 3) % 4]])
        start = k;
    for (int k = 0; k < 4; k++)
      corners[k] = item->nodes[(start + k) % 4];
    if (marks == 0 || marks == 4)
      list->cells[list->cell_count++] = *item;
    else
      TRY(marks == 2 ? cut_strips(&job, item, corners)
                     : cut_nested(&job, item, corners, marks == 1));
  }
  return TALIK_OK;
}

static point inward_normal(point from, point to) {
  const double length = hypot(to.x - from.x, to.y - from.y);
  return (point){(to.y - from.y) / length, (from.x - to.x) / length};
}

/* The surface moved inwards, with mitred corners and its ends straight down. False if it folds. */
static bool offset_surface(const polyline *surface, double base, double distance,
                           polyline *offset) {
  const point *at = surface->points;
  const int last = surface->count - 1;
  for (int i = 0; i <= last; i++) {
    const point after = i < last ? inward_normal(at[i], at[i + 1]) : (point){0, 0};
    const point before = i > 0 ? inward_normal(at[i - 1], at[i]) : (point){0, 0};
    const double mitre = 1 + before.x * after.x + before.y * after.y;
    point shift = {(before.x + after.x) / mitre, (before.y + after.y) / mitre};
    if (i == 0 || i == last)
      shift = (point){0, 1 / fmin(shift.y, -1e-9)};
    offset->points[i] = (point){at[i].x + distance * shift.x, at[i].y + distance * shift.y};
    if (!(offset->points[i].y > base + distance / 3))
      return false;
  }
  for (int i = 0; i < last; i++) {
    const point along = {at[i + 1].x - at[i].x, at[i + 1].y - at[i].y};
    const point *moved = offset->points + i;
    if ((moved[1].x - moved[0].x) * along.x + (moved[1].y - moved[0].y) * along.y <
        0.3 * (along.x * along.x + along.y * along.y))
      return false;
  }
  point where;
  return !polyline_meets_itself(offset, false, 0, &where);
}

static point between(const point *ends, double share) {
  return (point){ends[0].x + share * (ends[1].x - ends[0].x),
                 ends[0].y + share * (ends[1].y - ends[0].y)};
}

talik_status skin_guides(arena *memory, const polyline *surface, double base, double width,
                         skin_band *band, polyline **guides, int *count) {
  enum { MOST_TRIES = 6, MOST_CORNERS = 200 };
  polyline offset = {.count = surface->count};
  NEW(memory, offset.points, offset.count);
  for (int tries = 1;
       !offset_surface(surface, base, band->thickness, &offset) || surface->count > MOST_CORNERS;
       tries++) {
    band->thickness = tries < MOST_TRIES ? band->thickness * 0.7 : 0;
    if (band->thickness == 0)
      return TALIK_OK;
  }
  APPEND(memory, *guides, *count, offset);
  band->rows = (int)ceil(band->thickness / band->most_row_thickness - 1e-9);
  for (int row = 1; row < band->rows; row++) {
    polyline edge = {.count = surface->count};
    NEW(memory, edge.points, edge.count);
    for (int i = 0; i < edge.count; i++)
      edge.points[i] =
          between((point[]){surface->points[i], offset.points[i]}, (double)row / band->rows);
    APPEND(memory, *guides, *count, edge);
  }
  for (int i = 0; i + 1 < surface->count; i++) {
    const point *top = surface->points + i;
    const int columns = (int)ceil(hypot(top[1].x - top[0].x, top[1].y - top[0].y) / width);
    for (int c = i == 0; c < columns; c++) {
      polyline side = {.count = 2};
      NEW(memory, side.points, 2);
      side.points[0] = between(top, (double)c / columns);
      side.points[1] = between(offset.points + i, (double)c / columns);
      APPEND(memory, *guides, *count, side);
    }
  }
  return TALIK_OK;
}
