#include "solvers/bounds/guidance.h"

#include "solvers/bounds/flow_rule.h"
#include "solvers/bounds/triangle_search.h"
#include "solvers/fem/recovery.h"

enum { POINTS_PER_TRIANGLE = 8, FEWEST_POINTS = 4000 };

/* Steps that fill the unit square evenly: the inverse powers of the plastic number. */
static const double even_steps[] = {0.7548776662466927, 0.5698402909980532};

/* Deals out points at equal intervals of a running sum. */
typedef struct {
  shear_cloud *cloud;
  int wanted;
  double sum, interval; /* the interval is 0 while the total is being found */
} shear_sampler;

static int points_due(shear_sampler *deal, double shear) {
  deal->sum += shear;
  return deal->interval > 0
             ? (int)fmin(deal->sum / deal->interval, deal->wanted) - deal->cloud->count
             : 0;
}

static double evenly(const shear_sampler *deal, int k) {
  return fmod(0.5 + deal->cloud->count * even_steps[k], 1);
}

/* A coefficient's points fill the small triangle around its own place. */
static void deal_triangle(shear_sampler *deal, const bound *upper, int t) {
  const int degree = upper->degree - 1;
  point corners[3], gradients[3];
  face_corners(&upper->net, t, corners);
  const double weight = barycentric_gradients(corners, gradients) / bernstein_count(degree);
  for (int i = 0; i < bernstein_count(degree); i++) {
    const exponents power = bernstein_exponents(degree, i);
    double strain[3];
    upper_strain(upper, t, gradients, i, strain);
    for (int due = points_due(deal, weight * strain_rate_of(strain).shear); due > 0; due--) {
      const double a = evenly(deal, 0), b = evenly(deal, 1);
      const double within[] = {fmin(a, b), fabs(a - b), 1 - fmax(a, b)};
      point at = {0, 0};
      for (int c = 0; c < 3; c++) {
        const double share = (power.of[c] + within[c]) / (degree + 1);
        at = (point){at.x + share * corners[c].x, at.y + share * corners[c].y};
      }
      deal->cloud->points[deal->cloud->count++] = at;
    }
  }
}

/* A jump's points lie just within the soil that shears. */
static void deal_slip(shear_sampler *deal, const bound *upper, int side) {
  const double inset = 0.01;
  const point from = corner_point(&upper->net, side),
              to = corner_point(&upper->net, side_next(side));
  for (int m = 0; m <= upper->degree; m++) {
    double strain[3];
    upper_jump(upper, side, m, strain);
    for (int due = points_due(deal, strain_rate_of(strain).shear / (upper->degree + 1)); due > 0;
         due--) {
      const point along = point_between(from, to, (m + evenly(deal, 0)) / (upper->degree + 1));
      deal->cloud->points[deal->cloud->count++] =
          point_between(along, corner_point(&upper->net, side_previous(side)), inset);
    }
  }
}

static void deal_all(shear_sampler *deal, const bound *upper) {
  for (int side = 0; side < 3 * upper->net.count; side++) {
    if (side % 3 == 0)
      deal_triangle(deal, upper, side / 3);
    if (upper->slips[side])
      deal_slip(deal, upper, side);
  }
}

talik_status shear_cloud_of(arena *memory, const bound *upper, shear_cloud *cloud) {
  shear_sampler deal = {.cloud = cloud,
                        .wanted = FEWEST_POINTS + POINTS_PER_TRIANGLE * upper->net.count};
  *cloud = (shear_cloud){0};
  NEW(memory, cloud->points, deal.wanted);
  deal_all(&deal, upper);
  deal.interval = deal.sum / deal.wanted;
  deal.sum = 0;
  deal_all(&deal, upper);
  return TALIK_OK;
}

/* The best of the elements that may hold a point: the one in which it lies deepest. */
typedef struct {
  const mesh *grid;
  point where;
  int best;
  double depth;
} holder;

static void try_element(void *context, int element) {
  holder *search = context;
  const mesh *grid = search->grid;
  const int *nodes = grid->elements[element];
  double depth = INFINITY;
  for (int s = 0; s < Q8_SIDES; s++)
    depth = fmin(depth, twice_area(grid->nodes[nodes[s]], grid->nodes[nodes[(s + 1) % Q8_SIDES]],
                                   search->where));
  if (depth > search->depth)
    *search = (holder){grid, search->where, element, depth};
}

talik_status shear_cloud_deposit(arena *scratch, const shear_cloud *cloud, const model *body,
                                 double *shear) {
  const mesh *grid = body->grid;
  box_tree *elements;
  int *counts;
  NEW(scratch, counts, grid->element_count);
  TRY(mesh_index_elements(scratch, grid, &elements));
  for (int i = 0; i < cloud->count; i++) {
    holder search = {grid, cloud->points[i], -1, -INFINITY};
    box_tree_search(elements, (bounding_box){search.where, search.where}, try_element, &search);
    if (search.best >= 0)
      counts[search.best]++;
  }
  for (int e = 0; e < grid->element_count; e++) {
    double area = 1;
    if (counts[e] > 0)
      element_integral(grid, &body->rule, e, shear, &area);
    for (int g = 0; g < body->rule.count; g++)
      shear[e * body->rule.count + g] += counts[e] / (area * cloud->count);
  }
  return TALIK_OK;
}

talik_status upper_velocity_at_nodes(arena *scratch, const bound *upper, const mesh *grid,
                                     double (*velocity)[2]) {
  const double reach = 1e-6 * mesh_extent(grid), fastest = bound_fastest_speed(upper);
  box_tree *index;
  TRY(triangles_index(scratch, &upper->net, &index));
  for (int n = 0; n < grid->node_count; n++) {
    double within[3], values[MOST_COEFFICIENTS];
    const int t = triangle_holding(&upper->net, index, grid->nodes[n], reach, within);
    CLEAR(velocity[n], 2);
    if (t < 0)
      continue;
    bernstein_values(upper->degree, within, values);
    for (int i = 0; i < 2 * bernstein_count(upper->degree); i++)
      velocity[n][i % 2] += values[i / 2] * bound_velocity(upper, t, i / 2)[i % 2] / fastest;
  }
  return TALIK_OK;
}
