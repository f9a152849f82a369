#include "solvers/heat/perched.h"

#include <math.h>

talik_status perched_thaw_open(arena *memory, const heat *solver, perched_thaw *most) {
  const mesh *grid = solver->net.grid;
  const double spacing = (grid->highest.x - grid->lowest.x) / PERCHED_VERTICALS;
  *most = (perched_thaw){0};
  NEW(memory, most->temperature, solver->net.count);
  for (int i = 0; i < PERCHED_VERTICALS; i++)
    TRY(heat_column_at(memory, solver, grid->lowest.x + (i + 0.5) * spacing, &most->verticals[i]));
  return TALIK_OK;
}

/* Thaw counts no deeper than the frost below it is thick, since the last of a winter's frost has
 * holes that let the groundwater through. */
void perched_thaw_note(const heat *solver, perched_thaw *most) {
  double extent = 0;
  for (int i = 0; i < PERCHED_VERTICALS; i++) {
    if (!heat_column_is_thawed_on_top(&most->verticals[i], solver))
      continue;
    const heat_fronts fronts = heat_column_fronts(&most->verticals[i], solver);
    const double frost = fronts.depth[FROZEN] - fronts.depth[THAWED];
    if (!fronts.is_uniform)
      extent += fmin(fronts.depth[THAWED], frost > 0 ? frost : INFINITY);
  }
  if (extent <= most->extent)
    return;
  most->extent = extent;
  most->day = solver->day;
  COPY(most->temperature, solver->nodal, solver->net.count);
}
