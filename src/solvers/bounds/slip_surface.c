/* The line is the contour on which the sliding share is ½. As a contour it stays in the ground,
 * ends on the outline and cannot cross itself. */
#include "solvers/bounds/slip_surface.h"

#include "base/median.h"
#include "solvers/bounds/sliding_share.h"

#include <math.h>
#include <stdlib.h>

/* The contour crosses the side between two nodes. */
typedef struct {
  int sliding, staying;
} crossing;

/* A triangle's piece of the line, with the sliding ground on its left. */
typedef struct piece {
  crossing entry, exit;
  point from, to;
  const mechanism_triangle *within;
  struct piece *next;
  bool is_led_into;
} piece;

typedef struct {
  point left, right;
} stretch;

typedef struct {
  arena *memory;
  linear_mechanism field;
  double *share; /* [node] */
  int piece_count;
  piece *pieces;
  piece *first; /* of the line */
  double length;
  int surface_count;
  stretch *surface; /* the parts of the outline that face up */
} tracer;

/* What rounding can do to a distance, within `reach` of a point. */
static double hair_at(point at, double reach) {
  return 1e-13 * (fabs(at.x) + fabs(at.y) + reach);
}

static double distance(point a, point b) {
  return hypot(a.x - b.x, a.y - b.y);
}

static bool slides(const tracer *trace, int node) {
  return trace->share[node] > 0.5;
}

static point crossing_point(const tracer *trace, crossing side) {
  const double here = trace->share[side.sliding], there = trace->share[side.staying];
  return point_between(trace->field.nodes[side.sliding].at, trace->field.nodes[side.staying].at,
                       (here - 0.5) / (here - there));
}

static point centre_of(const linear_mechanism *field, const mechanism_triangle *own) {
  const point a = field->nodes[own->node[0]].at, b = field->nodes[own->node[1]].at,
              c = field->nodes[own->node[2]].at;
  return (point){(a.x + b.x + c.x) / 3, (a.y + b.y + c.y) / 3};
}

/* (∫γ)²/∫γ² is the area that shears. A band takes a few hundredths of the ground. */
static bool is_diffuse(const linear_mechanism *field) {
  double area = 0, shearing = 0, squares = 0;
  for (const mechanism_triangle *own = field->triangles; own < field->triangles + field->count;
       own++) {
    area += own->area;
    shearing += own->area * own->shear;
    squares += own->area * own->shear * own->shear;
  }
  return shearing * shearing > 0.5 * area * squares;
}

static talik_status cut_triangle(tracer *trace, const mechanism_triangle *own) {
  piece cut = {0};
  for (int c = 0; c < 3; c++) {
    const int a = own->node[c], b = own->node[(c + 1) % 3];
    if (slides(trace, a) == slides(trace, b))
      continue;
    cut.within = own;
    if (slides(trace, a))
      cut.entry = (crossing){a, b};
    else
      cut.exit = (crossing){b, a};
  }
  if (!cut.within)
    return TALIK_OK;
  cut.from = crossing_point(trace, cut.entry);
  cut.to = crossing_point(trace, cut.exit);
  APPEND(trace->memory, trace->pieces, trace->piece_count, cut);
  return TALIK_OK;
}

static int by_entry(const void *a, const void *b) {
  const crossing left = ((const piece *)a)->entry, right = ((const piece *)b)->entry;
  return left.sliding != right.sliding ? left.sliding - right.sliding
                                       : left.staying - right.staying;
}

/* Finds the longest line that starts and ends on the outline. */
static void join_pieces(tracer *trace) {
  piece *const end = trace->pieces + trace->piece_count;
  qsort(trace->pieces, (size_t)trace->piece_count, sizeof(piece), by_entry);
  for (piece *own = trace->pieces; own < end; own++) {
    piece *next = bsearch(&(piece){.entry = own->exit}, trace->pieces, (size_t)trace->piece_count,
                          sizeof(piece), by_entry);
    if (next && !next->is_led_into) {
      next->is_led_into = true;
      own->next = next;
    }
  }
  for (piece *first = trace->pieces; first < end; first++) {
    double length = 0;
    for (const piece *own = first; own && !first->is_led_into; own = own->next)
      length += distance(own->from, own->to);
    if (length > trace->length && length > 2 * hair_at(first->from, length)) {
      trace->length = length;
      trace->first = first;
    }
  }
}

/* The place on a side that is nearest to a point, but clear of the side's ends. */
static point nearest_on_side(const tracer *trace, crossing side, point at) {
  const double clearance = 0.01;
  const point a = trace->field.nodes[side.sliding].at, b = trace->field.nodes[side.staying].at;
  const double dx = b.x - a.x, dy = b.y - a.y, square = dx * dx + dy * dy;
  const double share = square > 0 ? ((at.x - a.x) * dx + (at.y - a.y) * dy) / square : 0;
  return point_between(a, b, fmax(clearance, fmin(1 - clearance, share)));
}

/* Takes out the kinks that the triangles leave, by drawing each point towards the chord of its
 * second neighbours. A point only moves along its own side. So the line keeps to the same
 * triangles, and cannot leave a jump, across which the sides have no length. */
static void smooth_line(tracer *trace) {
  enum { PASSES = 4 };
  for (int pass = 0; pass < PASSES; pass++) {
    point behind = trace->first->from;
    for (piece *own = trace->first; own->next; own = own->next) {
      const point ahead = (own->next->next ? own->next->next : own->next)->to, at = own->to;
      const double before = distance(behind, at), whole = before + distance(at, ahead);
      const point on_chord = point_between(behind, ahead, whole > 0 ? before / whole : 0);
      own->to = own->next->from =
          nearest_on_side(trace, own->exit, point_between(at, on_chord, 0.5));
      behind = own->from;
    }
  }
  trace->length = 0;
  for (const piece *own = trace->first; own; own = own->next)
    trace->length += distance(own->from, own->to);
}

static bool doubles_back(point a, point b, point c, double hair) {
  return (b.x - a.x) * (c.x - b.x) + (b.y - a.y) * (c.y - b.y) < 0 &&
         fabs(twice_area(a, b, c)) <= hair * fmax(distance(a, b), distance(b, c));
}

/* Within a jump, which has no width, the contour may stand still or go to and fro. */
static talik_status collect_line(const tracer *trace, arena *memory, polyline *line) {
  const point start = trace->first->from;
  const double hair = hair_at(start, trace->length);
  APPEND(memory, line->points, line->count, start);
  for (const piece *own = trace->first; own; own = own->next) {
    while (line->count > 1 && doubles_back(line->points[line->count - 2],
                                           line->points[line->count - 1], own->to, hair))
      line->count--;
    if (distance(line->points[line->count - 1], own->to) > hair)
      APPEND(memory, line->points, line->count, own->to);
  }
  return TALIK_OK;
}

static double level_between(point a, point b, double x) {
  return a.y + (b.y - a.y) * (x - a.x) / (b.x - a.x);
}

static talik_status find_surface(tracer *trace) {
  const mechanism_node *nodes = trace->field.nodes;
  for (const mechanism_node *node = nodes; node < nodes + trace->field.node_count; node++) {
    if (node->next < 0)
      continue;
    const point right = node->at, left = nodes[node->next].at;
    if (right.x - left.x > hair_at(right, trace->length))
      APPEND(trace->memory, trace->surface, trace->surface_count, (stretch){left, right});
  }
  return TALIK_OK;
}

/* The depth is greatest at an end of the segment, or below a corner of the surface. */
static double segment_depth(const tracer *trace, point a, point b) {
  const double from = fmin(a.x, b.x), to = fmax(a.x, b.x);
  double depth = 0;
  for (const stretch *top = trace->surface; top < trace->surface + trace->surface_count; top++) {
    const double left = from > top->left.x ? from : top->left.x;
    const double right = to < top->right.x ? to : top->right.x;
    if (left > right || (left == right && from < to))
      continue;
    for (int end = 0; end < 2; end++) {
      const double x = end ? right : left;
      const double y = from < to ? level_between(a, b, x) : fmin(a.y, b.y);
      depth = fmax(depth, level_between(top->left, top->right, x) - y);
    }
  }
  return depth;
}

typedef struct {
  point origin; /* near the body, which may be tiny beside its coordinates */
  double area;
  point moment;
} area_sum;

static void add_area(area_sum *sum, double area, point centre) {
  sum->area += area;
  sum->moment.x += area * (centre.x - sum->origin.x);
  sum->moment.y += area * (centre.y - sum->origin.y);
}

static void add_edge(area_sum *sum, point a, point b) {
  add_area(sum, twice_area(sum->origin, a, b) / 2,
           point_between(sum->origin, point_between(a, b, 0.5), 2.0 / 3));
}

static void set_body(const area_sum *sum, slip_surface *slip) {
  slip->area = sum->area;
  slip->centre =
      (point){sum->origin.x + sum->moment.x / sum->area, sum->origin.y + sum->moment.y / sum->area};
}

/* The outline leads back around the body, unless the line ends in a hole. */
static void measure_body(const tracer *trace, slip_surface *slip) {
  const mechanism_node *nodes = trace->field.nodes;
  const piece *last = trace->first;
  area_sum sum = {.origin = last->from};
  for (const piece *own = last; own; own = own->next) {
    add_edge(&sum, own->from, own->to);
    last = own;
  }
  point before = last->to;
  for (int node = last->exit.sliding, step = 0; node >= 0 && step < trace->field.node_count;
       node = nodes[node].next, step++) {
    add_edge(&sum, before, nodes[node].at);
    before = nodes[node].at;
    if (node == trace->first->entry.sliding) {
      set_body(&sum, slip);
      return;
    }
  }
}

static void measure_range(const tracer *trace, slip_surface *slip) {
  point low = {INFINITY, INFINITY}, high = {-INFINITY, -INFINITY};
  for (int n = 0; n < trace->field.node_count; n++)
    if (slides(trace, n))
      box_extend(&low, &high, trace->field.nodes[n].at);
  for (int i = 0; i < trace->piece_count; i++) {
    box_extend(&low, &high, trace->pieces[i].from);
    box_extend(&low, &high, trace->pieces[i].to);
  }
  slip->from = low.x <= high.x ? low.x : NAN;
  slip->to = low.x <= high.x ? high.x : NAN;
}

/* Without a body to go round. A triangle counts by the share of its corners that slide. */
static void measure_sliding_ground(const tracer *trace, slip_surface *slip) {
  const linear_mechanism *field = &trace->field;
  area_sum sum = {0};
  for (int t = 0; t < field->count; t++)
    for (int c = 0; c < 3; c++)
      if (slides(trace, field->triangles[t].node[c]))
        add_area(&sum, field->triangles[t].area / 3, centre_of(field, &field->triangles[t]));
  if (sum.area > 0)
    set_body(&sum, slip);
}

/* Without a line, all that bounds the sliding ground counts, and the outline too. */
static double depth_of(const tracer *trace, const polyline *line) {
  const mechanism_node *nodes = trace->field.nodes;
  double depth = NAN;
  for (int i = 1; i < line->count; i++)
    depth = fmax(depth, segment_depth(trace, line->points[i - 1], line->points[i]));
  if (line->count)
    return depth;
  for (int i = 0; i < trace->piece_count; i++)
    depth = fmax(depth, segment_depth(trace, trace->pieces[i].from, trace->pieces[i].to));
  for (int n = 0; n < trace->field.node_count; n++)
    if (nodes[n].next >= 0 && slides(trace, n) && slides(trace, nodes[n].next))
      depth = fmax(depth, segment_depth(trace, nodes[n].at, nodes[nodes[n].next].at));
  return depth;
}

typedef struct {
  point at;
  double area, shear;
} sample;

/* In a window across the band its width is (∫γ)²/∫γ², which is exact for a band of even shear. One
 * that nearly fills the window is measured again in a wider one. */
static double band_width_at(const sample *samples, int count, point at, point tangent,
                            double size) {
  double along = 1.5 * size, across = 3 * size, width = 0;
  for (int pass = 0; pass < 4 && (pass == 0 || width > 1.2 * across); pass++) {
    double slip = 0, squares = 0;
    across = fmax(across, width);
    for (const sample *near = samples; near < samples + count; near++) {
      const double dx = near->at.x - at.x, dy = near->at.y - at.y;
      const double ahead = fabs(dx * tangent.x + dy * tangent.y);
      if (ahead >= along || fabs(dy * tangent.x - dx * tangent.y) >= across)
        continue;
      const double weight = near->area * (1 - ahead / along) / along;
      slip += weight * near->shear;
      squares += weight * near->shear * near->shear;
    }
    width = squares > 0 ? slip * slip / squares : 0;
  }
  return width;
}

/* At evenly spaced stations, with the chord between the two neighbours as the tangent. */
static talik_status measure_band(const tracer *trace, slip_surface *slip) {
  enum { STATIONS = 21 };
  const linear_mechanism *field = &trace->field;
  point at[STATIONS + 2];
  double sizes[STATIONS + 2], widths[STATIONS], walked = 0;
  sample *samples;
  int count = 0;
  NEW(trace->memory, samples, field->count);
  for (const mechanism_triangle *own = field->triangles; own < field->triangles + field->count;
       own++)
    if (own->size > 0)
      samples[count++] = (sample){centre_of(field, own), own->area, own->shear};
  const piece *own = trace->first;
  for (int i = 0; i < STATIONS + 2; i++) {
    const double wanted = trace->length * (i + 0.5) / (STATIONS + 2);
    for (; own->next && walked + distance(own->from, own->to) <= wanted; own = own->next)
      walked += distance(own->from, own->to);
    at[i] = point_between(own->from, own->to, (wanted - walked) / distance(own->from, own->to));
    sizes[i] = own->within->size;
  }
  for (int i = 1; i <= STATIONS; i++) {
    const double chord = distance(at[i - 1], at[i + 1]);
    const point tangent = {(at[i + 1].x - at[i - 1].x) / chord,
                           (at[i + 1].y - at[i - 1].y) / chord};
    widths[i - 1] = sizes[i] > 0 ? band_width_at(samples, count, at[i], tangent, sizes[i]) : 0;
  }
  slip->band_width = median(widths, STATIONS);
  slip->element_size = median(sizes + 1, STATIONS);
  return TALIK_OK;
}

/* Frees the tracer's memory. */
static talik_status trace_surface(tracer *trace, arena *memory, slip_surface *slip) {
  polyline *line = &slip->line;
  *slip = (slip_surface){.is_diffuse = is_diffuse(&trace->field),
                         .area = NAN,
                         .centre = {NAN, NAN},
                         .band_width = NAN,
                         .element_size = NAN};
  TRY(sliding_share_of(trace->memory, &trace->field, &trace->share));
  for (int t = 0; t < trace->field.count; t++)
    TRY(cut_triangle(trace, &trace->field.triangles[t]));
  if (trace->piece_count && !slip->is_diffuse)
    join_pieces(trace);
  if (trace->first) {
    smooth_line(trace);
    TRY(collect_line(trace, memory, line));
    if (line->points[0].y > line->points[line->count - 1].y)
      polyline_reverse(line);
    measure_body(trace, slip);
    TRY(measure_band(trace, slip));
  }
  if (isnan(slip->area))
    measure_sliding_ground(trace, slip);
  measure_range(trace, slip);
  TRY(find_surface(trace));
  slip->depth = depth_of(trace, line);
  arena_free(trace->memory);
  return TALIK_OK;
}

talik_status slip_surface_of_bound(arena *memory, const bound *upper, slip_surface *slip) {
  tracer trace = {0};
  NEW_ARENA(memory, trace.memory);
  TRY(linear_mechanism_of_bound(trace.memory, upper, &trace.field));
  return trace_surface(&trace, memory, slip);
}

talik_status slip_surface_of_mesh(arena *memory, const model *body, const double *velocity,
                                  slip_surface *slip) {
  tracer trace = {0};
  NEW_ARENA(memory, trace.memory);
  TRY(linear_mechanism_of_mesh(trace.memory, body, velocity, &trace.field));
  return trace_surface(&trace, memory, slip);
}
