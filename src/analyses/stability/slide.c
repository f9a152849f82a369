#include "analyses/stability/slide.h"
#include "ground/site/site_soil.h"
#include "solvers/limit/adaptivity.h"

/* A trivial slide has less than these shares of the relief as depth, and of its square as area.
 * A crumb is trivial by its area alone, since one element of it may lie deeper. */
static const double trivial_depth = 0.03, trivial_area = 0.01, crumb_area = 0.001;

/* A slide that matters is this share of the relief deep, unless stronger ground lies within the
 * second share. It then runs on that ground, and a slide that reaches the third share of the way
 * down to it does so. */
static const double notable_depth = 0.1, layer_reach = 0.25, layer_share = 0.9;

static slide_size size_of(const site *ground, const slip_surface *slip) {
  point lowest = {INFINITY, INFINITY}, highest = {-INFINITY, -INFINITY};
  for (int i = 0; i < 2 * ground->surface.count; i++)
    box_extend(&lowest, &highest, ground->surface.pieces[i / 2][i % 2]);
  return (slide_size){.depth = slip->depth,
                      .area = slip->area,
                      .centre = slip->centre,
                      .from = slip->from,
                      .to = slip->to,
                      .relief = highest.y - lowest.y};
}

talik_status slide_surface(arena *memory, const limit_state *limit, slip_surface *slip) {
  const bound *upper = &limit->bounds.bounds[BOUND_UPPER];
  return upper->field && !isnan(upper->factor)
             ? slip_surface_of_bound(memory, upper, slip)
             : slip_surface_of_mesh(memory, limit->body, limit->mechanism[0], slip);
}

talik_status slide_measure(arena *memory, const site *ground, const limit_state *limit,
                           slide_size *slide) {
  slip_surface slip;
  TRY(slide_surface(memory, limit, &slip));
  *slide = size_of(ground, &slip);
  return TALIK_OK;
}

talik_status slide_of_bound(arena *memory, const site *ground, const bound *upper,
                            slide_size *slide) {
  slip_surface slip;
  TRY(slip_surface_of_bound(memory, upper, &slip));
  *slide = size_of(ground, &slip);
  return TALIK_OK;
}

static bool is_small(const slide_size *slide) {
  const double share = slide->depth < trivial_depth * slide->relief ? trivial_area : crumb_area;
  return slide->area < share * slide->relief * slide->relief;
}

/* NaN outside the ground. */
static double strength_below(arena *scratch, const limit_state *limit, double x, double depth,
                             double under) {
  const model *body = limit->first_body;
  const point at = {x, ground_level(&limit->ground->surface, x) - depth};
  mesh_location found;
  talik_error ignored;
  soil ground;
  if (!mesh_locate(body->grid, at, &found) ||
      site_soil_at(scratch, limit->ground, body->material_of[found.element], at,
                   field_at(&body->fields->temperature, at), &ground, &ignored) != TALIK_OK)
    return NAN;
  return strength_at_depth(&ground, under);
}

/* Down to much stronger ground; infinite if it is far. */
static double depth_of_layer(arena *scratch, const limit_state *limit, const slide_size *slide,
                             double x) {
  const double stride = 1.05, start = fmax(slide->depth / 2, 1e-3 * slide->relief);
  for (int i = 1; start * pow(stride, i) < layer_reach * slide->relief; i++) {
    const double depth = start * pow(stride, i);
    if (strength_below(scratch, limit, x, depth, depth) >
        STRENGTH_CONTRAST * strength_below(scratch, limit, x, start, depth))
      return depth / stride;
  }
  return INFINITY;
}

static bool bears_load(const limit_state *limit, const slide_size *slide) {
  const mesh *grid = limit->first_body->grid;
  for (int i = 0; i < limit->ground->surcharge_count; i++) {
    const site_surcharge *load = &limit->ground->surcharges[i];
    const mesh_group *curve =
        load->curve ? mesh_group_named(grid->curves, grid->curve_count, load->curve) : NULL;
    bounding_box loaded = curve ? EMPTY_BOX : (bounding_box){{load->from, 0}, {load->to, 0}};
    for (int k = 0; curve && k < 3 * curve->count; k++) {
      int nodes[3];
      mesh_side_nodes(grid, curve->members[k / 3], nodes);
      box_extend(&loaded.low, &loaded.high, grid->nodes[nodes[k % 3]]);
    }
    if (loaded.low.x < slide->to && loaded.high.x > slide->from)
      return true;
  }
  return limit->first_body->loads[LOAD_DISPLACEMENT] != NULL;
}

talik_status slide_judge(arena *memory, const limit_state *limit, slide_size *slide,
                         double *deeper) {
  *deeper = 0;
  TRY(slide_measure(memory, limit->ground, limit, slide));
  if (!is_small(slide) || bears_load(limit, slide))
    return TALIK_OK;
  /* Under a corner, where small slides are, a layer of thaw is deeper than along the slope. */
  const mesh *grid = limit->first_body->grid;
  const double midway = layer_share * depth_of_layer(memory, limit, slide,
                                                     (grid->lowest.x + grid->highest.x) / 2),
               own = layer_share * depth_of_layer(memory, limit, slide, slide->centre.x);
  const double layer = isfinite(own) && midway > slide->depth ? fmin(own, midway) : own;
  const bool is_long = slide->area > slide->relief * slide->depth / 2;
  if (layer > slide->depth)
    *deeper = isfinite(layer) ? layer : notable_depth * slide->relief;
  else if (!is_long) /* else it takes the whole layer with it, however high the slope is */
    *deeper = notable_depth * slide->relief;
  return TALIK_OK;
}
