/* An element that the row crosses from side to side becomes three strips. One that has a corner cut
 * off becomes five pieces, since all must be quadrilaterals:
 *
 *   3-------2      3-------2
 *   +-------+      |      /|
 *   +-------+      +.    / |
 *   |       |      +.`+    |
 *   0-------1      0-+-+---1
 */
#include "ground/mesh/thin_row.h"

#include "ground/geometry/triangles.h"
#include "ground/mesh/pieces.h"

/* The row's kink lies at the first of these shares of the two cuts' distances from their corner
 * that leaves all pieces convex. A half would keep the row straight, but make one piece a triangle.
 */
static const double kink_shares[] = {0.55, 0.65, 0.8, 1};

/* A vertex as one element sees it. */
typedef struct {
  int index;
  double at[2];
} spot;

typedef struct {
  int first_vertex; /* the second follows it */
  double shares[2];
} side_cuts;

typedef struct {
  cutting job;
  const bool *is_marked;
  row_cuts *cuts;
  void *context;
  pair_table cut_of; /* a side's place in `sides` */
  side_cuts *sides;
  piece *pieces;
  int side_count, piece_count;
} liner;

static spot corner_of(const liner *work, int element, int corner) {
  const double *at = q8_node_position[corner % Q8_SIDES];
  return (spot){work->job.base->elements[element][corner % Q8_SIDES], {at[0], at[1]}};
}

static talik_status add_vertex(liner *work, int element, spot *added) {
  added->index = work->job.vertex_count;
  APPEND(work->job.memory, work->job.vertices, work->job.vertex_count,
         (piece_vertex){element, {added->at[0], added->at[1]}});
  return TALIK_OK;
}

/* Gives the two cuts in the order from one corner to the other. */
static talik_status cut_side(liner *work, int element, int from, int to, spot cuts[2]) {
  const bool is_forward = work->is_marked[corner_of(work, element, from).index];
  const int marked = (is_forward ? from : to) % Q8_SIDES,
            unmarked = (is_forward ? to : from) % Q8_SIDES;
  const spot start = corner_of(work, element, marked), end = corner_of(work, element, unmarked);
  int *known;
  TRY(pair_value(work->job.memory, &work->cut_of, start.index, end.index, &known));
  const bool is_new = *known < 0;
  if (is_new) {
    side_cuts found = {.first_vertex = work->job.vertex_count};
    TRY(work->cuts(work->context, element, marked, unmarked, found.shares));
    *known = work->side_count;
    APPEND(work->job.memory, work->sides, work->side_count, found);
  }
  for (int j = 0; j < 2; j++) {
    const side_cuts *side = &work->sides[*known];
    spot *cut = &cuts[is_forward ? j : 1 - j];
    cut->index = side->first_vertex + j;
    for (int axis = 0; axis < 2; axis++)
      cut->at[axis] = start.at[axis] + side->shares[j] * (end.at[axis] - start.at[axis]);
    if (is_new)
      TRY(add_vertex(work, element, cut));
  }
  return TALIK_OK;
}

static talik_status add_pieces(liner *work, int element, int count, const spot spots[][Q8_SIDES]) {
  for (int i = 0; i < count; i++) {
    piece added = {.base = element};
    for (int k = 0; k < Q8_SIDES; k++) {
      added.corners[k] = spots[i][k].index;
      COPY(added.at[k], spots[i][k].at, 2);
    }
    APPEND(work->job.memory, work->pieces, work->piece_count, added);
  }
  return TALIK_OK;
}

/* Corners `first` and the next are on one side of the row. */
static talik_status cut_strips(liner *work, int element, int first) {
  spot left[2], right[2], c[Q8_SIDES];
  for (int k = 0; k < Q8_SIDES; k++)
    c[k] = corner_of(work, element, first + k);
  TRY(cut_side(work, element, first, first + 3, left));
  TRY(cut_side(work, element, first + 1, first + 2, right));
  const spot strips[][Q8_SIDES] = {{c[0], c[1], right[0], left[0]},
                                   {left[0], right[0], right[1], left[1]},
                                   {left[1], right[1], c[2], c[3]}};
  return add_pieces(work, element, COUNT_OF(strips), strips);
}

static bool is_convex(const liner *work, int element, const spot corners[Q8_SIDES]) {
  point at[Q8_SIDES];
  for (int k = 0; k < Q8_SIDES; k++) {
    const q8_shape shape = q8_shape_at(corners[k].at[0], corners[k].at[1]);
    at[k] = mesh_position(work->job.base, element, &shape);
  }
  bool convex = true;
  for (int k = 0; k < Q8_SIDES; k++)
    convex = convex && twice_area(at[k], at[(k + 1) % Q8_SIDES], at[(k + 2) % Q8_SIDES]) > 0;
  return convex;
}

/* Corner `first` is alone on its side of the row. */
static talik_status cut_corner(liner *work, int element, int first) {
  spot a[2], b[2], kink[2], c[Q8_SIDES];
  for (int k = 0; k < Q8_SIDES; k++)
    c[k] = corner_of(work, element, first + k);
  TRY(cut_side(work, element, first, first + 1, a));
  TRY(cut_side(work, element, first, first + 3, b));
  for (int attempt = 0;; attempt++) {
    for (int j = 0; j < 2; j++) {
      kink[j].index = work->job.vertex_count + j;
      for (int axis = 0; axis < 2; axis++)
        kink[j].at[axis] = c[0].at[axis] + kink_shares[attempt] *
                                               (a[j].at[axis] + b[j].at[axis] - 2 * c[0].at[axis]);
    }
    const spot pieces[][Q8_SIDES] = {{c[0], a[0], kink[0], b[0]},
                                     {a[0], a[1], kink[1], kink[0]},
                                     {kink[0], kink[1], b[1], b[0]},
                                     {a[1], c[1], c[2], kink[1]},
                                     {kink[1], c[2], c[3], b[1]}};
    bool fits = true;
    for (int i = 0; i < COUNT_OF(pieces); i++)
      fits = fits && is_convex(work, element, pieces[i]);
    if (!fits && attempt + 1 < COUNT_OF(kink_shares))
      continue;
    for (int j = 0; j < 2; j++)
      TRY(add_vertex(work, element, &kink[j]));
    return add_pieces(work, element, COUNT_OF(pieces), pieces);
  }
}

static talik_status cut_element(liner *work, int element) {
  const int *nodes = work->job.base->elements[element];
  int marks = 0;
  for (int k = 0; k < Q8_SIDES; k++)
    marks += work->is_marked[nodes[k]];
  for (int k = 0; k < Q8_SIDES; k++) {
    const bool is_marked = work->is_marked[nodes[k]];
    if (marks == 2 && is_marked && work->is_marked[nodes[(k + 1) % Q8_SIDES]])
      return cut_strips(work, element, k);
    if (marks == (is_marked ? 1 : 3))
      return cut_corner(work, element, k);
  }
  APPEND(work->job.memory, work->pieces, work->piece_count,
         piece_of_element(work->job.base, element));
  return TALIK_OK;
}

static void remove_saddles(const mesh *base, bool *is_marked) {
  for (bool changed = true; changed;) {
    changed = false;
    for (int e = 0; e < base->element_count; e++) {
      const int *n = base->elements[e];
      if (is_marked[n[0]] == is_marked[n[2]] && is_marked[n[1]] == is_marked[n[3]] &&
          is_marked[n[0]] != is_marked[n[1]])
        changed = is_marked[n[0]] = is_marked[n[1]] = true;
    }
  }
}

talik_status mesh_with_thin_row(arena *memory, const mesh *base, bool *is_marked, row_cuts *cuts,
                                void *context, mesh *lined, talik_error *error) {
  liner work = {.is_marked = is_marked, .cuts = cuts, .context = context};
  arena *scratch;
  NEW_ARENA(memory, scratch);
  remove_saddles(base, is_marked);
  TRY(cutting_begin(scratch, base, &work.job));
  work.job.straightens = true;
  for (int e = 0; e < base->element_count; e++)
    TRY(cut_element(&work, e));
  TRY(cutting_finish(&work.job, memory, work.pieces, work.piece_count, lined, error));
  arena_free(scratch);
  return TALIK_OK;
}
