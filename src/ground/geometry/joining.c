#include "ground/geometry/joining.h"

#include "ground/geometry/pair_table.h"

#include <math.h>
#include <stdlib.h>

/* The lines of one form, with their corners as the nodes of a graph. */
typedef struct {
  drawn_lines pieces, others;
  polyline corners;
  int *first; /* [pieces + 1] of its corners */
  int *nodes; /* [corners] */
} network;

static talik_status network_of(arena *memory, const drawn_lines *set, line_form form, double reach,
                               network *net) {
  *net = (network){0};
  NEW(memory, net->first, set->count + 1);
  for (const drawn_line *at = set->lines; at && at < set->lines + set->count; at++) {
    drawn_lines *list = at->form == form ? &net->pieces : &net->others;
    APPEND(memory, list->lines, list->count, *at);
    for (int i = 0; at->form == form && i < at->line.count; i++)
      APPEND(memory, net->corners.points, net->corners.count, at->line.points[i]);
    net->first[net->pieces.count] = net->corners.count;
  }
  return points_cluster(memory, &net->corners, reach, &net->nodes);
}

static int by_most_corners(const void *a, const void *b, void *pieces) {
  const int left = *(const int *)a, right = *(const int *)b;
  const drawn_line *lines = pieces;
  const int more = lines[right].line.count - lines[left].line.count;
  return more ? more : left - right;
}

/* Marks each piece that has no side of its own, among which are mere dots. */
static talik_status mark_copies(arena *memory, const network *net, bool *is_spent) {
  pair_table sides = {0};
  int *order;
  NEW(memory, order, net->pieces.count);
  for (int p = 0; p < net->pieces.count; p++)
    order[p] = p;
  qsort_r(order, (size_t)net->pieces.count, sizeof *order, by_most_corners, net->pieces.lines);
  for (const int *p = order; p < order + net->pieces.count; p++) {
    is_spent[*p] = true;
    for (int c = net->first[*p] + 1; c < net->first[*p + 1]; c++) {
      int *seen;
      if (net->nodes[c - 1] == net->nodes[c])
        continue;
      TRY(pair_value(memory, &sides, net->nodes[c - 1], net->nodes[c], &seen));
      is_spent[*p] = is_spent[*p] && *seen >= 0;
      *seen = 0;
    }
  }
  return TALIK_OK;
}

/* Piece p has the ends 2p and 2p + 1. */
static int node_at_end(const network *net, int end) {
  return net->nodes[end % 2 ? net->first[end / 2 + 1] - 1 : net->first[end / 2]];
}

typedef struct {
  int count, ends[2]; /* of the longest two pieces */
  double lengths[2];
} meeting;

static void meet(meeting *at, int end, double length) {
  const int rank = at->count == 0 || length > at->lengths[0]   ? 0
                   : at->count == 1 || length > at->lengths[1] ? 1
                                                               : 2;
  at->count++;
  if (rank == 0) {
    at->ends[1] = at->ends[0];
    at->lengths[1] = at->lengths[0];
  }
  if (rank < 2) {
    at->ends[rank] = end;
    at->lengths[rank] = length;
  }
}

/* Gives each end the one that it is joined to, or -1. */
static talik_status pair_ends(arena *memory, const network *net, const bool *is_spent,
                              bool passes_forks, int *partners) {
  meeting *meetings;
  NEW(memory, meetings, net->corners.count);
  for (int p = 0; p < net->pieces.count; p++) {
    const bool is_loop = node_at_end(net, 2 * p) == node_at_end(net, 2 * p + 1);
    double length = 0;
    for (int c = net->first[p] + 1; c < net->first[p + 1]; c++)
      length += point_distance(net->corners.points[c - 1], net->corners.points[c]);
    for (int end = 2 * p; end < 2 * p + 2; end++) {
      partners[end] = is_loop ? end ^ 1 : -1;
      if (!is_spent[p] && !is_loop)
        meet(&meetings[node_at_end(net, end)], end, length);
    }
  }
  for (const meeting *at = meetings; at < meetings + net->corners.count; at++)
    if (at->count == 2 || (at->count > 2 && passes_forks)) {
      partners[at->ends[0]] = at->ends[1];
      partners[at->ends[1]] = at->ends[0];
    }
  return TALIK_OK;
}

/* The whole line of which `piece` is a part, in that piece's direction. */
static talik_status follow(arena *memory, const network *net, const int *partners, int piece,
                           bool *is_spent, drawn_line *whole) {
  int start = 2 * piece;
  while (partners[start] >= 0 && partners[start] / 2 != piece)
    start = partners[start] ^ 1;
  start = partners[start] >= 0 ? 2 * piece : start;
  *whole = (drawn_line){.source = net->pieces.lines[piece].source};
  int end = start;
  do {
    const drawn_line *next = &net->pieces.lines[end / 2];
    for (int i = end != start; i < next->line.count; i++)
      APPEND(memory, whole->line.points, whole->line.count,
             next->line.points[end % 2 ? next->line.count - 1 - i : i]);
    whole->sag = fmax(whole->sag, next->sag);
    is_spent[end / 2] = true;
    end = partners[end ^ 1];
  } while (end >= 0 && end != start);
  if (end == start)
    whole->form = FORM_CLOSED;
  whole->line.count -= whole->form == FORM_CLOSED;
  return TALIK_OK;
}

static talik_status join_once(arena *memory, drawn_lines *set, double reach, bool passes_forks) {
  arena *scratch;
  network net;
  bool *is_spent;
  int *partners;
  NEW_ARENA(memory, scratch);
  TRY(network_of(scratch, set, FORM_OPEN, reach, &net));
  NEW(scratch, is_spent, net.pieces.count);
  NEW(scratch, partners, 2 * net.pieces.count);
  TRY(mark_copies(scratch, &net, is_spent));
  TRY(pair_ends(scratch, &net, is_spent, passes_forks, partners));
  *set = (drawn_lines){0};
  for (int i = 0; i < net.others.count; i++)
    APPEND(memory, set->lines, set->count, net.others.lines[i]);
  for (int p = 0; p < net.pieces.count; p++) {
    drawn_line whole;
    if (is_spent[p])
      continue;
    TRY(follow(memory, &net, partners, p, is_spent, &whole));
    APPEND(memory, set->lines, set->count, whole);
  }
  arena_free(scratch);
  return TALIK_OK;
}

/* Ends that truly meet come first, since the pieces of a dense line may be shorter than a gap. */
talik_status lines_join(arena *memory, drawn_lines *set, double gap) {
  TRY(join_once(memory, set, ROUNDING_SHARE * gap, false));
  TRY(join_once(memory, set, gap, false));
  return join_once(memory, set, gap, true);
}

/* A side of a face, which lies on its left. */
typedef struct {
  int from, to, source;
} face_side;

typedef struct {
  int count;
  face_side *sides;
} side_list;

/* Keeps the sides that have a face on one hand only, each once. */
static talik_status keep_outer_sides(arena *memory, side_list *list) {
  pair_table senses = {0}; /* two bits, cleared for each direction in which a side is run */
  side_list outer = {0};
  for (int pass = 0; pass < 2; pass++)
    for (const face_side *side = list->sides; side && side < list->sides + list->count; side++) {
      int *unseen;
      if (side->from == side->to)
        continue;
      TRY(pair_value(memory, &senses, side->from, side->to, &unseen));
      if (pass == 1 && *unseen & 3)
        APPEND(memory, outer.sides, outer.count, *side);
      *unseen &= pass == 1 ? 0 : (side->from < side->to ? 1 : 2);
    }
  *list = outer;
  return TALIK_OK;
}

/* Splits the sides where another face's corner stands on them. */
static talik_status split_sides(arena *memory, const network *net, double gap, side_list *list) {
  polyline starts = {0};
  side_list split = {0};
  line_index index;
  int *leaders;
  for (const face_side *side = list->sides; side && side < list->sides + list->count; side++)
    APPEND(memory, starts.points, starts.count, net->corners.points[side->from]);
  TRY(line_index_create(memory, &starts, INDEX_POINTS, &index));
  polyline all = {0}; /* the corners, and then each place of splitting */
  for (int c = 0; c < net->corners.count; c++)
    APPEND(memory, all.points, all.count, net->corners.points[c]);
  for (const face_side *side = list->sides; side && side < list->sides + list->count; side++) {
    polyline between;
    int from = side->from;
    TRY(corners_along(memory, &index, 1, all.points[from], all.points[side->to], gap, &between));
    for (int k = 0; k < between.count; k++) {
      APPEND(memory, split.sides, split.count, (face_side){from, all.count, side->source});
      from = all.count;
      APPEND(memory, all.points, all.count, between.points[k]);
    }
    APPEND(memory, split.sides, split.count, (face_side){from, side->to, side->source});
  }
  TRY(points_cluster(memory, &all, 0, &leaders));
  for (face_side *side = split.sides; side && side < split.sides + split.count; side++)
    *side = (face_side){leaders[side->from], leaders[side->to], side->source};
  *list = split;
  return TALIK_OK;
}

/* Walks along the sides, and cuts off an outline whenever the walk meets itself. A walk that ends
 * elsewhere, as overlapping faces may make it, is left as an open line. */
static talik_status trace_outlines(arena *memory, const network *net, const side_list *list,
                                   drawn_lines *set) {
  int *leaving, *other, *step_at, *walk; /* the first three hold an index plus one */
  NEW(memory, leaving, net->corners.count);
  NEW(memory, step_at, net->corners.count);
  NEW(memory, other, list->count);
  NEW(memory, walk, list->count + 1);
  for (int s = list->count - 1; s >= 0; s--) {
    other[s] = leaving[list->sides[s].from];
    leaving[list->sides[s].from] = s + 1;
  }
  for (int s = 0; s < list->count; s++) {
    int steps = 1;
    walk[0] = list->sides[s].from;
    step_at[walk[0]] = 1;
    while (steps > 1 || leaving[walk[0]]) {
      const int side = leaving[walk[steps - 1]] - 1;
      const int to = side < 0 ? walk[0] : list->sides[side].to, first = step_at[to] - 1;
      if (side >= 0)
        leaving[walk[steps - 1]] = other[side];
      if (first < 0) {
        walk[steps++] = to;
        step_at[to] = steps;
        continue;
      }
      drawn_line outline = {.form = side < 0 ? FORM_OPEN : FORM_FILLED,
                            .source = list->sides[side < 0 ? s : side].source};
      for (int k = first; k < steps; k++) {
        APPEND(memory, outline.line.points, outline.line.count, net->corners.points[walk[k]]);
        step_at[walk[k]] = k == first ? k + 1 : 0;
      }
      APPEND(memory, set->lines, set->count, outline);
      steps = first + 1;
    }
    step_at[walk[0]] = 0;
  }
  return TALIK_OK;
}

talik_status faces_unite(arena *memory, drawn_lines *set, double gap) {
  network net;
  side_list list = {0};
  TRY(network_of(memory, set, FORM_FACE, gap, &net));
  if (!net.nodes || net.pieces.count == 0)
    return TALIK_OK;
  for (int p = 0; p < net.pieces.count; p++) {
    const drawn_line *face = &net.pieces.lines[p];
    const bool is_clockwise = polygon_area(&face->line) < 0;
    for (int i = 0; i < face->line.count; i++) {
      const int a = net.nodes[net.first[p] + i];
      const int b = net.nodes[net.first[p] + (i + 1) % face->line.count];
      APPEND(memory, list.sides, list.count,
             (face_side){is_clockwise ? b : a, is_clockwise ? a : b, face->source});
    }
  }
  *set = net.others;
  TRY(keep_outer_sides(memory, &list));
  TRY(split_sides(memory, &net, gap, &list));
  TRY(keep_outer_sides(memory, &list));
  return trace_outlines(memory, &net, &list, set);
}
