#include "analyses/stability/slide.h"

/* A trivial slide has less than these shares of the relief as depth, and of its square as area.
 * A crumb is trivial by its area alone, since one element of it may lie deeper. */
static const double trivial_depth = 0.03, trivial_area = 0.01, crumb_area = 0.001;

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

bool slide_is_trivial(const slide_size *slide) {
  const double share = slide->depth < trivial_depth * slide->relief ? trivial_area : crumb_area;
  return slide->area < share * slide->relief * slide->relief;
}
