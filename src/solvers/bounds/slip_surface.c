/* A line of equal speed runs inside the band from one end to the other, whatever its shape. That
 * line is then moved sideways onto the ridge of the shear strain rate. */
#include "solvers/bounds/slip_surface.h"

#include "base/median.h"
#include "ground/mesh/ground.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { FEWEST_STATIONS = 17, MOST_STATIONS = 101, SPEED_BINS = 1000 };

typedef struct {
  point at;
  double area, shear;
} sample;

/* A triangle's piece of the line, between two edges, with the faster ground on its left. */
typedef struct {
  int64_t entry, exit;
  point from, to;
  int element;
  bool is_led_into;
} piece;

typedef struct {
  point at;
  double element_size, band_width;
} station;

typedef struct {
  arena *memory;
  const mesh *grid;
  double *speed, *element_size; /* [node], [element] */
  int sample_count, piece_count, station_count;
  sample *samples;
  piece *pieces;
  double spacing;
  bool is_diffuse;
  station stations[MOST_STATIONS];
} tracer;

static double distance(point a, point b) {
  return hypot(a.x - b.x, a.y - b.y);
}

static point between(point a, point b, double share) {
  return (point){a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)};
}

/* Keeps the Gauss points that shear, and finds the speed below which a quarter of all shearing
 * happens. That speed lies within the band even where the sliding body is slow. */
static talik_status take_samples(tracer *trace, const gauss_rule *rule, const double *shear,
                                 double fastest, double *level) {
  const mesh *grid = trace->grid;
  double shearing[SPEED_BINS + 1] = {0}, total = 0, squares = 0, whole_area = 0, jacobian[2][2];
  NEW(trace->memory, trace->samples, grid->element_count * rule->count);
  NEW(trace->memory, trace->element_size, grid->element_count);
  for (int e = 0; e < grid->element_count; e++) {
    double element_area = 0;
    for (int g = 0; g < rule->count; g++) {
      const q8_shape *shape = &rule->shape[g];
      const double area = rule->weight[g] * mesh_jacobian(grid, e, shape, jacobian);
      const double rate = shear[e * rule->count + g];
      element_area += area;
      if (!(rate * mesh_extent(grid) > 1e-3 * fastest))
        continue;
      trace->samples[trace->sample_count++] = (sample){mesh_position(grid, e, shape), area, rate};
      shearing[(int)(SPEED_BINS * mesh_interpolate(grid, e, shape, trace->speed) / fastest)] +=
          area * rate;
      total += area * rate;
      squares += area * rate * rate;
    }
    trace->element_size[e] = sqrt(element_area);
    whole_area += element_area;
  }
  /* (∫γ)²/∫γ² is the area that shears. A band takes a few hundredths of the ground. */
  trace->is_diffuse = total * total > 0.5 * whole_area * squares;
  int bin = 0;
  for (double below = shearing[0]; below < total / 4 && bin < SPEED_BINS;)
    below += shearing[++bin];
  *level = (bin + 0.5) * fastest / SPEED_BINS;
  return TALIK_OK;
}

static talik_status cut_triangle(tracer *trace, int element, const int corners[3], double level) {
  const mesh *grid = trace->grid;
  piece cut = {.entry = -1, .element = element};
  for (int k = 0; k < 3; k++) {
    const int a = grid->elements[element][corners[k]];
    const int b = grid->elements[element][corners[(k + 1) % 3]];
    const double here = trace->speed[a], there = trace->speed[b];
    if ((here > level) == (there > level))
      continue;
    const point at = between(grid->nodes[a], grid->nodes[b], (level - here) / (there - here));
    if (here > level) {
      cut.entry = (int64_t)a * grid->node_count + b;
      cut.from = at;
    } else {
      cut.exit = (int64_t)b * grid->node_count + a;
      cut.to = at;
    }
  }
  if (cut.entry >= 0)
    APPEND(trace->memory, trace->pieces, trace->piece_count, cut);
  return TALIK_OK;
}

static int by_entry(const void *a, const void *b) {
  const int64_t left = ((const piece *)a)->entry, right = ((const piece *)b)->entry;
  return (left > right) - (left < right);
}

static piece *piece_after(const tracer *trace, const piece *before) {
  return bsearch(&(piece){.entry = before->exit}, trace->pieces, (size_t)trace->piece_count,
                 sizeof(piece), by_entry);
}

/* Lays evenly spaced stations on the longest line that starts and ends on the boundary. */
static void lay_stations(tracer *trace) {
  const piece *first = NULL;
  double longest = 0, elements = 0;
  qsort(trace->pieces, (size_t)trace->piece_count, sizeof(piece), by_entry);
  for (int i = 0; i < trace->piece_count; i++) {
    piece *next = piece_after(trace, &trace->pieces[i]);
    if (next)
      next->is_led_into = true;
  }
  for (int i = 0; i < trace->piece_count; i++) {
    double length = 0, crossed = 0;
    for (const piece *at = &trace->pieces[i]; at && !trace->pieces[i].is_led_into;
         at = piece_after(trace, at)) {
      length += distance(at->from, at->to);
      crossed += distance(at->from, at->to) / trace->element_size[at->element];
    }
    if (length > longest) {
      longest = length;
      elements = crossed;
      first = &trace->pieces[i];
    }
  }
  const int count = (int)fmax(FEWEST_STATIONS, fmin(MOST_STATIONS, elements));
  double walked = 0;
  trace->spacing = (1 - 1e-9) * longest / (count - 1);
  for (const piece *at = first; at; at = piece_after(trace, at)) {
    const double length = distance(at->from, at->to);
    while (trace->station_count < count &&
           trace->station_count * trace->spacing < walked + length) {
      const double share = (trace->station_count * trace->spacing - walked) / length;
      trace->stations[trace->station_count++] =
          (station){between(at->from, at->to, share), trace->element_size[at->element], NAN};
    }
    walked += length;
  }
}

static void smooth(tracer *trace) {
  point before = trace->stations[0].at;
  for (int i = 1; i < trace->station_count - 1; i++) {
    const point here = trace->stations[i].at;
    trace->stations[i].at = between(here, between(before, trace->stations[i + 1].at, 0.5), 0.5);
    before = here;
  }
}

typedef struct {
  double width, offset;
} band_section;

/* In a window across the band, the ridge is the centroid of γ², and the width is (∫γ)²/∫γ², which
 * is exact for a band of even shear. */
static band_section cut_band(const tracer *trace, const station *at, point tangent, double across) {
  const double along = 1.5 * fmax(at->element_size, trace->spacing);
  double slip = 0, squares = 0, moment = 0;
  for (int i = 0; i < trace->sample_count; i++) {
    const sample *near = &trace->samples[i];
    const double dx = near->at.x - at->at.x, dy = near->at.y - at->at.y;
    const double ahead = fabs(dx * tangent.x + dy * tangent.y);
    const double aside = dy * tangent.x - dx * tangent.y;
    if (ahead >= along || fabs(aside) >= across)
      continue;
    const double weight = near->area * (1 - ahead / along) / along;
    slip += weight * near->shear;
    squares += weight * near->shear * near->shear;
    moment += weight * near->shear * near->shear * aside;
  }
  return squares > 0 ? (band_section){slip * slip / squares, moment / squares} : (band_section){0};
}

/* A band that nearly fills the window is measured again in a wider one. */
static void centre_on_band(const tracer *trace, point tangent, station *at) {
  double across = 3 * at->element_size;
  const band_section near = cut_band(trace, at, tangent, across);
  at->band_width = near.width;
  for (int pass = 0; pass < 3 && at->band_width > 1.2 * across; pass++) {
    across = at->band_width;
    at->band_width = cut_band(trace, at, tangent, across).width;
  }
  at->at = (point){at->at.x - tangent.y * near.offset, at->at.y + tangent.x * near.offset};
}

static void move_to_ridge(tracer *trace) {
  point tangents[MOST_STATIONS];
  const int last = trace->station_count - 1;
  for (int i = 0; i <= last; i++) {
    const point a = trace->stations[i > 2 ? i - 2 : 0].at;
    const point b = trace->stations[i < last - 2 ? i + 2 : last].at;
    const double length = fmax(distance(a, b), 1e-9 * trace->spacing);
    tangents[i] = (point){(b.x - a.x) / length, (b.y - a.y) / length};
  }
  for (int i = 0; i <= last; i++)
    centre_on_band(trace, tangents[i], &trace->stations[i]);
}

/* On a coarse mesh the line can cut across the air at the toe. The longest stretch that stays in
 * the ground is kept, with one station beyond each end. */
static void keep_within_ground(tracer *trace, const ground_surface *surface) {
  int first = 0, count = 0;
  for (int start = 0, i = 1; i < trace->station_count; i++) {
    const point at = trace->stations[i].at;
    if (i < trace->station_count - 1 && at.y <= ground_level(surface, at.x))
      continue;
    if (i + 1 - start > count) {
      first = start;
      count = i + 1 - start;
    }
    start = i;
  }
  memmove(trace->stations, trace->stations + first, (size_t)count * sizeof(station));
  trace->station_count = count;
}

/* Moves a point to the nearest place on the boundary. Returns the node before that place. */
static int land_on_boundary(const mesh *grid, const int *next, point *at) {
  const point start = *at;
  double least = INFINITY;
  int found = 0;
  for (int n = 0; n < grid->node_count; n++) {
    if (!next[n])
      continue;
    const point a = grid->nodes[n], b = grid->nodes[next[n] - 1];
    const double gap = segment_distance(a, b, start), dx = b.x - a.x, dy = b.y - a.y;
    if (gap >= least)
      continue;
    const double share = ((start.x - a.x) * dx + (start.y - a.y) * dy) / (dx * dx + dy * dy);
    *at = between(a, b, fmax(0, fmin(1, share)));
    least = gap;
    found = n;
  }
  return found;
}

/* The sliding body lies to the left of the line, and the boundary leads back around it. */
static talik_status close_body(tracer *trace, double *area) {
  const mesh *grid = trace->grid;
  polyline body = {0};
  int *next; /* [node] along the boundary, plus one */
  NEW(trace->memory, next, grid->node_count);
  for (int i = 0; i < grid->boundary.count; i++) {
    int nodes[3];
    mesh_side_nodes(grid, grid->boundary.members[i], nodes);
    next[nodes[0]] = nodes[1] + 1;
    next[nodes[1]] = nodes[2] + 1;
  }
  const int start = land_on_boundary(grid, next, &trace->stations[0].at);
  int node = land_on_boundary(grid, next, &trace->stations[trace->station_count - 1].at);
  for (int i = 0; i < trace->station_count; i++)
    APPEND(trace->memory, body.points, body.count, trace->stations[i].at);
  for (int step = 0; node != start && step < 2 * grid->boundary.count; step++) {
    node = next[node] - 1;
    APPEND(trace->memory, body.points, body.count, grid->nodes[node]);
  }
  *area = node == start ? fabs(polygon_area(&body)) : NAN;
  return TALIK_OK;
}

static talik_status measure(tracer *trace, arena *memory, slip_surface *slip) {
  double widths[MOST_STATIONS], sizes[MOST_STATIONS];
  ground_surface surface;
  TRY(ground_surface_of(trace->memory, trace->grid, &surface));
  keep_within_ground(trace, &surface);
  TRY(close_body(trace, &slip->area));
  const int count = trace->station_count;
  NEW(memory, slip->line.points, count);
  const bool rises = trace->stations[0].at.y <= trace->stations[count - 1].at.y;
  slip->line.count = count;
  slip->depth = 0;
  for (int i = 0; i < count; i++) {
    const station *at = &trace->stations[rises ? i : count - 1 - i];
    slip->line.points[i] = at->at;
    slip->depth = fmax(slip->depth, ground_level(&surface, at->at.x) - at->at.y);
    widths[i] = at->band_width;
    sizes[i] = at->element_size;
  }
  slip->band_width = median(widths, count);
  slip->element_size = median(sizes, count);
  return TALIK_OK;
}

static talik_status find_stations(tracer *trace, const gauss_rule *rule, const double *velocity,
                                  const double *shear) {
  static const int triangles[][3] = {{0, 4, 7}, {1, 5, 4}, {2, 6, 5},
                                     {3, 7, 6}, {4, 5, 6}, {4, 6, 7}};
  const mesh *grid = trace->grid;
  double fastest = 0, level;
  NEW(trace->memory, trace->speed, grid->node_count);
  for (int n = 0; n < grid->node_count; n++) {
    trace->speed[n] = hypot(velocity[2 * n], velocity[2 * n + 1]);
    if (!isfinite(trace->speed[n]))
      return TALIK_OK;
    fastest = fmax(fastest, trace->speed[n]);
  }
  if (fastest == 0)
    return TALIK_OK;
  TRY(take_samples(trace, rule, shear, fastest, &level));
  for (int e = 0; e < grid->element_count && !trace->is_diffuse; e++)
    for (int t = 0; t < COUNT_OF(triangles); t++)
      TRY(cut_triangle(trace, e, triangles[t], level));
  if (trace->piece_count)
    lay_stations(trace);
  for (int pass = 0; pass < 2 && trace->station_count; pass++) {
    smooth(trace);
    move_to_ridge(trace);
  }
  smooth(trace);
  return TALIK_OK;
}

talik_status slip_surface_trace(arena *memory, const mesh *grid, const gauss_rule *rule,
                                const double *velocity, const double *shear, slip_surface *slip) {
  tracer trace = {.grid = grid};
  *slip = (slip_surface){.depth = NAN, .area = NAN, .band_width = NAN, .element_size = NAN};
  NEW_ARENA(memory, trace.memory);
  TRY(find_stations(&trace, rule, velocity, shear));
  slip->is_diffuse = trace.is_diffuse;
  if (trace.station_count > 1)
    TRY(measure(&trace, memory, slip));
  arena_free(trace.memory);
  return TALIK_OK;
}
