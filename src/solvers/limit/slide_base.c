#include "solvers/limit/slide_base.h"

#include "ground/mesh/thin_row.h"
#include "ground/site/site_soil.h"
#include "solvers/fem/recovery.h"
#include "solvers/limit/adaptivity.h"

/* The row leaves an error of at most about this share of the accuracy. */
static const double row_error = 0.3;

/* The row is worth having if this share of the shear lies within an element of it. */
static const double least_share = 0.25;

/* The band lies at the row's Gauss points, this share of its thickness above the stronger ground.
 * The factor is too high by at most that height over the slide's depth. */
static const double band_height = 0.21;

/* As shares of a side that is cut: the thinnest piece, and the thickest row. */
static const double least_piece = 0.002, thickest_row = 0.3;

/* A corner with stronger ground within this share of a side counts as in it, which leaves the row
 * some room. */
static const double near_corner = 0.04;

/* Of a side, to find where the stronger ground ends. */
enum { BISECTIONS = 10 };

typedef struct {
  arena *scratch;
  const site *ground;
  const model *body;
  talik_error *error;
  double accuracy;
  double depth, strength; /* of the slide's base */
} slide;

/* At a share of the way from one corner of an element to another. */
static talik_status is_stronger(const slide *base, int element, int from, int to, double share,
                                bool *stronger) {
  const model *body = base->body;
  const double *a = q8_node_position[from], *b = q8_node_position[to];
  const q8_shape shape = q8_shape_at(a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1]));
  const double temperature =
      body->temperature ? field_in_element(&body->fields->temperature, body->grid, element, &shape)
                        : NAN;
  soil sample;
  TRY(site_soil_at(base->scratch, base->ground, body->material_of[element],
                   mesh_position(body->grid, element, &shape), temperature, &sample, base->error));
  *stronger = strength_at_depth(&sample, base->depth) > STRENGTH_CONTRAST * base->strength;
  return TALIK_OK;
}

static talik_status cut_side(void *context, int element, int strong, int weak, double shares[2]) {
  const slide *base = context;
  double inside = 0, outside = 1;
  for (int i = 0; i < BISECTIONS; i++) {
    const double middle = (inside + outside) / 2;
    bool stronger;
    TRY(is_stronger(base, element, strong, weak, middle, &stronger));
    if (stronger)
      inside = middle;
    else
      outside = middle;
  }
  const double thickness = row_error * base->accuracy * base->depth / band_height;
  const double row = fmin(
      fmax(thickness / element_shape(base->body->grid, element).width, least_piece), thickest_row);
  shares[0] = fmin(fmax(outside, fmin(row, near_corner)), 1 - near_corner);
  shares[1] = shares[0] + fmin(row, (1 - thickest_row) * (1 - shares[0]));
  return TALIK_OK;
}

/* The depth is the mean over the shear. The soil is the weakest of the element that shears most. */
static talik_status measure_slide(slide *base, const double *shares, double total) {
  const model *body = base->body;
  const q8_shape middle = q8_shape_at(0, 0);
  ground_surface surface;
  int busiest = 0;
  TRY(ground_surface_of(base->scratch, body->grid, &surface));
  for (int e = 0; e < body->grid->element_count; e++) {
    const point centre = mesh_position(body->grid, e, &middle);
    base->depth += shares[e] / total * fmax(0, ground_level(&surface, centre.x) - centre.y);
    busiest = shares[e] > shares[busiest] ? e : busiest;
  }
  base->strength = INFINITY;
  for (int g = 0; g < body->rule.count; g++)
    base->strength =
        fmin(base->strength,
             strength_at_depth(&body->soils[busiest * body->rule.count + g], base->depth));
  return TALIK_OK;
}

/* Only an element that has stronger ground at a Gauss point, or touches one, is looked into. */
static talik_status mark_stronger(const slide *base, bool *is_marked) {
  const model *body = base->body;
  const mesh *grid = body->grid;
  bool *is_near;
  NEW(base->scratch, is_near, grid->node_count);
  for (int i = 0; i < model_point_count(body); i++)
    if (strength_at_depth(&body->soils[i], base->depth) > STRENGTH_CONTRAST * base->strength)
      for (int k = 0; k < Q8_SIDES; k++)
        is_near[grid->elements[i / body->rule.count][k]] = true;
  for (int e = 0; e < grid->element_count; e++)
    for (int k = 0; k < Q8_SIDES; k++) {
      const int node = grid->elements[e][k];
      for (int turn = 1; turn < Q8_SIDES && is_near[node] && !is_marked[node]; turn += 2)
        TRY(is_stronger(base, e, k, (k + turn) % Q8_SIDES, near_corner, &is_marked[node]));
    }
  return TALIK_OK;
}

static talik_status shear_along(const slide *base, const bool *is_marked, const double *shares,
                                double *sum) {
  const mesh *grid = base->body->grid;
  bool *is_beside;
  NEW(base->scratch, is_beside, grid->node_count);
  for (int side = 0; side < Q8_SIDES * grid->element_count; side++) {
    int nodes[3];
    mesh_side_nodes(grid, side, nodes);
    if (is_marked[nodes[0]] != is_marked[nodes[2]])
      is_beside[nodes[0]] = is_beside[nodes[2]] = true;
  }
  *sum = 0;
  for (int e = 0; e < grid->element_count; e++) {
    const int *n = grid->elements[e];
    *sum +=
        is_beside[n[0]] || is_beside[n[1]] || is_beside[n[2]] || is_beside[n[3]] ? shares[e] : 0;
  }
  return TALIK_OK;
}

/* Marks the nodes in the stronger ground, or gives NULL if little of the shear lies along it. */
static talik_status find_followed(slide *base, const double *shear, bool **followed) {
  const model *body = base->body;
  double *shares, total = 0, along, area;
  bool *is_marked;
  *followed = NULL;
  NEW(base->scratch, shares, body->grid->element_count);
  NEW(base->scratch, is_marked, body->grid->node_count);
  for (int e = 0; e < body->grid->element_count; e++)
    total += shares[e] = element_integral(body->grid, &body->rule, e, shear, &area);
  if (!(total > 0))
    return TALIK_OK;
  TRY(measure_slide(base, shares, total));
  TRY(mark_stronger(base, is_marked));
  TRY(shear_along(base, is_marked, shares, &along));
  *followed = along < least_share * total ? NULL : is_marked;
  return TALIK_OK;
}

static talik_status line_if_followed(arena *memory, slide *base, const double *shear,
                                     mesh **lined) {
  const model *body = base->body;
  bool *is_marked;
  TRY(find_followed(base, shear, &is_marked));
  if (!is_marked)
    return TALIK_OK;
  mesh *grid;
  NEW(memory, grid, 1);
  TRY(mesh_with_thin_row(memory, body->grid, is_marked, cut_side, base, grid, base->error));
  *lined = grid;
  return TALIK_OK;
}

/* The row is only a short cut. If a curved element would fold, or a law has no value on an
 * element's side, plain refinement goes on without it. */
talik_status line_slide_base(arena *memory, const site *ground, const model *body,
                             const double *shear, double accuracy, mesh **lined,
                             talik_error *error) {
  slide base = {.ground = ground, .body = body, .error = error, .accuracy = accuracy};
  *lined = NULL;
  NEW_ARENA(memory, base.scratch);
  const talik_status status = line_if_followed(memory, &base, shear, lined);
  arena_free(base.scratch);
  return status == TALIK_BAD_INPUT ? TALIK_OK : status;
}
