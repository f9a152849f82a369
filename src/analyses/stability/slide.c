#include "analyses/stability/slide.h"

#include "ground/site/site_soil.h"
#include "solvers/bounds/slip_surface.h"

/* Ground moves if it has this share of the largest speed. */
static const double moving_share = 0.2;

/* A trivial slide has less than these shares of the relief as depth, and of its square as area.
 * A crumb is trivial by its area alone, since one element of it may lie deeper. */
static const double trivial_depth = 0.03, trivial_area = 0.01, crumb_area = 0.001;

talik_status slide_measure(arena *memory, const site *ground, const limit_state *limit,
                           slide_size *slide) {
  const model *body = limit->body;
  const mesh *grid = body->grid;
  slip_surface slip;
  double lowest = grid->highest.y;
  *slide = (slide_size){0};
  for (int i = 0; i < model_point_count(body); i++) {
    const int element = i / body->rule.count;
    const q8_shape *shape = &body->rule.shape[i % body->rule.count];
    const point at = mesh_position(grid, element, shape);
    double velocity[2] = {0, 0}, jacobian[2][2];
    for (int k = 0; k < 2 * Q8_NODES; k++)
      velocity[k % 2] +=
          shape->value[k / 2] * limit->mechanism[grid->elements[element][k / 2]][k % 2];
    const double speed = hypot(velocity[0], velocity[1]);
    if (speed < moving_share)
      continue;
    const double weight = speed * body->rule.weight[i % body->rule.count] *
                          mesh_jacobian(grid, element, shape, jacobian);
    slide->area += weight;
    slide->centre = (point){slide->centre.x + weight * at.x, slide->centre.y + weight * at.y};
    slide->depth = fmax(slide->depth, site_position(ground, at).depth);
  }
  slide->centre = (point){slide->centre.x / slide->area, slide->centre.y / slide->area};
  for (int n = 0; n < grid->node_count && slide->area == 0; n++) /* thinner than the elements */
    if (hypot(limit->mechanism[n][0], limit->mechanism[n][1]) > moving_share)
      slide->centre = grid->nodes[n];
  for (int i = 0; i < 2 * ground->surface.count; i++)
    lowest = fmin(lowest, ground->surface.pieces[i / 2][i % 2].y);
  slide->relief = grid->highest.y - lowest;
  TRY(slip_surface_trace(memory, grid, &body->rule, limit->mechanism[0], limit->shear, &slip));
  slide->depth = slip.line.count ? slip.depth : slide->depth;
  return TALIK_OK;
}

bool slide_is_trivial(const slide_size *slide) {
  const double share = slide->depth < trivial_depth * slide->relief ? trivial_area : crumb_area;
  return slide->area < share * slide->relief * slide->relief;
}
