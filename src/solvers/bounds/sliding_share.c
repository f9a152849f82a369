/* Slow ground is held at 0. Fast ground is held at 1, and so is slower ground that lies behind a
 * band or well within a zone that shears. Between them the share u is a potential in a conductor
 * whose resistivity is γ², as in the random walker that parts an image:
 *
 *   ∇·(∇u / γ²) = 0.
 *
 * So u rises across a band as ∫γ² does, and all at once at a jump. A rigid block has one value,
 * however its speed varies, which is why a line of equal u never cuts through it as a line of equal
 * speed does. */
#include "solvers/bounds/sliding_share.h"

#include "numerics/linear/cholesky.h"

#include <math.h>

/* Ground is slow, or fast, by the speeds below which these shares of all the shearing happen. The
 * largest speed would be no measure: at the edge of a load it has no limit. */
static const double slow_shearing = 0.05, fast_shearing = 2.0 / 3;

/* Below this share of the fast speed ground is slow in any case. Beside a tiny slide, what the
 * solver leaves of a large one can add up to much shearing. */
static const double always_slow = 1e-3;

/* A band is as thin as the mesh allows. Shear that spreads over more elements than this is a zone,
 * such as Rankine's behind a wall, and the line keeps to its outer edge. */
static const double widest_band = 3;

/* Ground that is barely faster than slow is left free, or a slow block could be held both ways. The
 * long tail of a band is no zone. These are multiples of the slow speed. */
static const double band_speed = 2, zone_speed = 4;

/* Ground counts as rigid if it shears by less than this share of the slow speed, over the length of
 * the bands at that speed. */
static const double rigid_shear = 0.1;

/* A block between jumps hardly touches anything, so rounding would choose its value. The diagonal
 * is raised by this share, which leaves such a block as its speed suggests. */
static const double damping = 1e-13;

typedef struct {
  double slowest, fastest, shearing; /* ∫γ dA */
} speed_span;

/* The speed below which so much shearing happens. Each triangle's is spread evenly over its span.
 */
static double speed_at_shearing(const speed_span *spans, int count, double fastest, double wanted) {
  enum { HALVINGS = 10 };
  double low = 1e-9 * fastest, high = fastest;
  for (int halving = 0; halving < HALVINGS; halving++) {
    const double speed = sqrt(low * high);
    double below = 0;
    for (const speed_span *span = spans; span < spans + count; span++)
      if (speed >= span->fastest)
        below += span->shearing;
      else if (speed > span->slowest)
        below += span->shearing * (speed - span->slowest) / (span->fastest - span->slowest);
    *(below < wanted ? &low : &high) = speed;
  }
  return low;
}

typedef struct {
  double slow, fast, least_shear;
} thresholds;

/* `fast` stays 0 if nothing shears. Ground that keeps up with a footing is fast, even if the sand
 * at its edge is far faster. */
static talik_status find_thresholds(arena *memory, const linear_mechanism *field,
                                    thresholds *found) {
  speed_span *spans;
  double total = 0, fastest = 0;
  NEW(memory, spans, field->count);
  for (int t = 0; t < field->count; t++) {
    const mechanism_triangle *own = &field->triangles[t];
    speed_span *span = &spans[t];
    *span = (speed_span){INFINITY, 0, own->area * own->shear};
    for (int c = 0; c < 3; c++) {
      const double speed = field->nodes[own->node[c]].speed;
      span->slowest = speed < span->slowest ? speed : span->slowest;
      span->fastest = speed > span->fastest ? speed : span->fastest;
    }
    total += span->shearing;
    fastest = span->fastest > fastest ? span->fastest : fastest;
  }
  *found = (thresholds){0};
  if (!(total > 0) || isinf(total))
    return TALIK_OK;
  found->slow = speed_at_shearing(spans, field->count, fastest, slow_shearing * total);
  found->fast = speed_at_shearing(spans, field->count, fastest, fast_shearing * total);
  found->slow =
      fmin(fmax(found->slow, always_slow * found->fast), slow_shearing * field->support_speed);
  found->fast = fmin(found->fast, field->support_speed);
  const double band_length = slow_shearing * total / found->slow;
  found->least_shear = rigid_shear * found->slow / band_length;
  return TALIK_OK;
}

/* The way down the steepest fall of the speed s, which leads out to the ground at rest. */
typedef struct {
  int lower;         /* the next node plus one; 0 once the two sums run to the way's end */
  double fall;       /* of the speed, for each metre */
  double integral;   /* ∫γ ds, which across a band is ∫γ² dn */
  double elements;   /* how many are crossed down to the slow speed */
  double most_shear; /* around the node */
} descent;

static void offer_step(const linear_mechanism *field, const mechanism_triangle *own, int corner,
                       int lower, double slow, descent *way) {
  const mechanism_node *from = &field->nodes[own->node[corner]], *to = &field->nodes[lower];
  const double drop = from->speed - to->speed;
  if (drop <= 0)
    return;
  const point step = {from->at.x - to->at.x, from->at.y - to->at.y}, slope = own->gradients[corner];
  /* A step over a jump has no length but the strip's width, which the gradient knows. */
  const double square =
      fmax(step.x * step.x + step.y * step.y, 1 / (slope.x * slope.x + slope.y * slope.y));
  const double fall = drop / sqrt(square);
  if (fall <= way->fall)
    return;
  const double length = fmax(0, fmin(drop, from->speed - slow)) / fall;
  *way = (descent){lower + 1, fall, own->intensity * drop, own->size > 0 ? length / own->size : 0,
                   way->most_shear};
}

/* `trail` has room for all nodes. */
static const descent *whole_way(descent *ways, int *trail, int node) {
  int count = 0;
  for (int n = node; ways[n].lower; n = ways[n].lower - 1)
    trail[count++] = n;
  while (count > 0) {
    descent *way = &ways[trail[--count]];
    way->integral += ways[way->lower - 1].integral;
    way->elements += ways[way->lower - 1].elements;
    way->lower = 0;
  }
  return &ways[node];
}

/* A node lies behind a band if the ground around it shears less than that on its way out does on
 * average. So the line takes the outermost band, even where those within the body are stronger. */
static talik_status mark_sliding(arena *memory, const linear_mechanism *field, thresholds limits,
                                 double *share) {
  descent *ways;
  int *trail;
  NEW(memory, ways, field->node_count);
  NEW(memory, trail, field->node_count);
  for (const mechanism_triangle *own = field->triangles; own < field->triangles + field->count;
       own++)
    for (int c = 0; c < 3 && own->area > 0; c++) {
      descent *way = &ways[own->node[c]];
      if (field->nodes[own->node[c]].speed >= limits.fast)
        continue;
      if (own->size > 0 && own->shear > way->most_shear)
        way->most_shear = own->shear;
      offer_step(field, own, c, own->node[(c + 1) % 3], limits.slow, way);
      offer_step(field, own, c, own->node[(c + 2) % 3], limits.slow, way);
    }
  for (int n = 0; n < field->node_count; n++) {
    const double speed = field->nodes[n].speed;
    const descent *way = whole_way(ways, trail, n);
    const bool is_behind_band =
        way->most_shear * speed < way->integral && speed > band_speed * limits.slow;
    const bool is_in_zone = way->elements > widest_band && speed > zone_speed * limits.slow;
    share[n] = speed >= limits.fast || is_behind_band || is_in_zone;
  }
  return TALIK_OK;
}

/* Numbers the nodes that are not held from 1, and gives them a first value. Slow ground is not held
 * where it only turns, as a block does about its pivot. A simple shear has a vorticity of γ. */
static int number_free_nodes(const linear_mechanism *field, thresholds limits, double *share,
                             int *number) {
  int count = 0;
  for (int n = 0; n < field->node_count; n++)
    number[n] = share[n] == 0;
  for (int t = 0; t < field->count; t++) {
    const mechanism_triangle *own = &field->triangles[t];
    const bool turns = fabs(own->vorticity) > 2 * own->shear + limits.least_shear;
    for (int c = 0; c < 3 && own->size > 0 && !turns; c++)
      if (field->nodes[own->node[c]].speed < limits.slow)
        number[own->node[c]] = 0;
  }
  for (int n = 0; n < field->node_count; n++)
    if (number[n]) {
      share[n] = field->nodes[n].speed / limits.fast;
      number[n] = ++count;
    }
  return count;
}

typedef struct {
  const linear_mechanism *field;
  double least_shear;
  int *triangle; /* [cell] those with a node that is not held */
  cell_graph graph;
  dissection layout;
} conductor;

/* In the graph, node 0 stands for all that are held. */
static talik_status lay_out(arena *memory, const int *number, int free_count, conductor *job) {
  int *cells, *unknowns, count = 0;
  NEW(memory, job->triangle, job->field->count);
  NEW(memory, cells, 3 * job->field->count);
  NEW(memory, unknowns, free_count + 1);
  for (int n = 1; n <= free_count; n++)
    unknowns[n] = 1;
  for (int t = 0; t < job->field->count; t++) {
    int *cell = cells + 3 * count;
    for (int c = 0; c < 3; c++)
      cell[c] = number[job->field->triangles[t].node[c]];
    if (cell[0] || cell[1] || cell[2])
      job->triangle[count++] = t;
  }
  const cell_graph graph = {free_count + 1, count, 3, cells, unknowns};
  job->graph = graph;
  return dissect(memory, &graph, &job->layout);
}

/* K_ij = A ∇λ_i·∇λ_j / γ², and the residual −K u. */
static void assemble(const conductor *job, const double *share, cholesky *matrix,
                     double *residual) {
  for (int cell = 0; cell < job->graph.cell_count; cell++) {
    const mechanism_triangle *own = &job->field->triangles[job->triangle[cell]];
    const int *node = job->graph.cells + 3 * cell, part = job->layout.part_of_cell[cell];
    const double weight =
        own->area / (1 + own->shear / job->least_shear * own->intensity / job->least_shear);
    for (int i = 0; i < 3; i++)
      for (int j = 0; j < 3 && node[i]; j++) {
        const int row = job->layout.first_unknown[node[i]];
        const point a = own->gradients[i], b = own->gradients[j];
        const double entry = weight * (a.x * b.x + a.y * b.y);
        residual[row] -= entry * (share[own->node[j]] - share[own->node[i]]);
        if (node[j] && j <= i)
          cholesky_values(
              matrix, part)[cholesky_slot(matrix, part, row, job->layout.first_unknown[node[j]])] +=
              entry;
      }
  }
}

talik_status sliding_share_of(arena *memory, const linear_mechanism *field, double **share) {
  thresholds limits;
  int *number;
  NEW(memory, *share, field->node_count);
  NEW(memory, number, field->node_count);
  TRY(find_thresholds(memory, field, &limits));
  if (limits.fast == 0)
    return TALIK_OK;
  TRY(mark_sliding(memory, field, limits, *share));
  const int free_count = number_free_nodes(field, limits, *share, number);
  if (free_count == 0)
    return TALIK_OK;
  conductor job = {.field = field, .least_shear = limits.least_shear};
  linear_counters counters = {0};
  team *workers;
  cholesky *matrix;
  double *change;
  TRY(lay_out(memory, number, free_count, &job));
  TRY(team_create(memory, 1, TALIK_VECTOR_PORTABLE, &workers));
  TRY(cholesky_create(memory, &job.layout, workers, &counters, &matrix));
  NEW(memory, change, free_count);
  assemble(&job, *share, matrix, change);
  cholesky_damp(matrix, damping);
  if (!cholesky_factor(matrix, 0, NULL)) /* the first values then give a line of equal speed */
    return TALIK_OK;
  cholesky_solve(matrix, change);
  for (int n = 0; n < field->node_count; n++)
    if (number[n])
      (*share)[n] += change[job.layout.first_unknown[number[n]]];
  return TALIK_OK;
}
