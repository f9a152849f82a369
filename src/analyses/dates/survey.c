#include "analyses/dates/survey.h"

talik_status survey_open(arena *memory, const season_model *flow, const heat *solver,
                         survey *lines) {
  const mesh *grid = flow->heat.grid;
  *lines = (survey){.flow = flow, .solver = solver};
  for (int i = 0; i < SURVEY_LINES; i++)
    TRY(heat_column_at(memory, solver,
                       grid->lowest.x + (grid->highest.x - grid->lowest.x) * i / (SURVEY_LINES - 1),
                       &lines->lines[i]));
  NEW(memory, lines->cohesion, flow->heat.soil_count);
  NEW(memory, lines->friction, flow->heat.soil_count);
  NEW(memory, lines->thawed_before, solver->net.part_count);
  NEW(memory, lines->strain, solver->net.part_count);
  NEW(memory, lines->is_counted, solver->net.part_count);
  for (int s = 0; s < flow->heat.soil_count; s++) {
    const material *laws = soil_laws(flow, s);
    const double friction = material_thawed_value(laws, FRICTION) * RADIANS_PER_DEGREE;
    lines->friction[s] = tan(friction);
    lines->cohesion[s] = material_thawed_value(laws, COHESION);
    if (isnan(lines->cohesion[s]))
      lines->cohesion[s] =
          material_thawed_value(laws, UNCONFINED_STRENGTH) / (2 * tan(M_PI / 4 + friction / 2));
  }
  return TALIK_OK;
}

talik_status survey_build(arena *memory, survey *lines, const building_stage *stage) {
  const heat *solver = lines->solver;
  const double step = 1e-4 * mesh_extent(stage->grid);
  ground_surface surface;
  TRY(ground_surface_of(memory, stage->grid, &surface));
  for (int i = 0; i < SURVEY_LINES; i++) {
    const double x = lines->lines[i].x;
    const double slope =
        fabs(ground_level(&surface, x + step) - ground_level(&surface, x - step)) / (2 * step);
    lines->slopes[i] = isfinite(slope) ? slope : 0;
  }
  for (int p = 0; p < solver->net.part_count; p++)
    if (!lines->is_counted[p]) {
      lines->thawed_before[p] = solver->most_thawed[p];
      lines->is_counted[p] = solver->is_placed[solver->net.parts[p].soil];
    }
  return TALIK_OK;
}

void survey_settlement(survey *lines, const heat_column *columns, int count, double *settlements) {
  const heat *solver = lines->solver;
  for (int p = 0; p < solver->net.part_count; p++)
    lines->strain[p] = soil_laws(lines->flow, solver->net.parts[p].soil)->thaw.strain *
                       (solver->most_thawed[p] - lines->thawed_before[p]);
  for (int i = 0; i < count; i++)
    settlements[i] = heat_column_integral(&columns[i], lines->strain);
}

/* With h the spacing of the nodes, Neumann's front at a depth X is found within the share of it
 * that this gives, for fronts from one cell deep to twenty. */
static double error_at(double spacing, double depth) {
  const double coarseness = spacing / depth;
  return fmin(1, 0.08 * coarseness + 0.15 * coarseness * coarseness);
}

void survey_front_errors(const survey *lines, double *errors) {
  for (int i = 0; i < SURVEY_LINES; i++) {
    const heat_column *line = &lines->lines[i];
    const heat_fronts fronts = heat_column_fronts(line, lines->solver);
    /* Under a crust, a slide is on the bottom of the thawed ground. */
    const double depth = fronts.depth[fronts.depth[THAWED] > 0];
    errors[i] = 0;
    if (fronts.is_uniform || depth == 0)
      continue;
    const station *below = heat_column_below(line, fronts.top - depth);
    double spacing = 0;
    for (int k = -2; k <= 0; k += 2) /* one stretch may be cut short by an element's side */
      if (below + k > line->stations)
        spacing = fmax(spacing, below[k - 1].y - below[k].y);
    errors[i] = error_at(spacing, depth);
  }
}

double survey_sliding_factor(const survey *lines, const consolidation *water) {
  const double crust_weight = 3;
  const overburden *stress = consolidation_stress(water);
  double resisting = 0, driving = 0;
  int crusted = 0;
  for (int i = 0; i < SURVEY_LINES; i++) {
    const heat_column *line = &lines->lines[i];
    const double slope = lines->slopes[i];
    const heat_fronts fronts = heat_column_fronts(line, lines->solver);
    crusted += !fronts.is_thawed_on_top && fronts.depth[THAWED] > 0;
    if (slope == 0 || !fronts.is_thawed_on_top)
      continue;
    const double y = fronts.top - fronts.depth[THAWED],
                 shear = heat_column_part_value(line, y, stress->vertical) * slope /
                         (1 + slope * slope);
    const int kind = heat_column_below(line, y)->soil;
    const double effective = heat_column_part_value(line, y, stress->effective) -
                             heat_column_value(line, y, consolidation_pressure(water));
    /* The steepest ground has the most say. */
    resisting += slope * (lines->cohesion[kind] + fmax(0, effective) * lines->friction[kind]);
    driving += slope * shear;
  }
  /* A slide must break any crust in its way, as on a road that freezes before its drifted sides. */
  return driving > 0 ? resisting / driving * (1 + crust_weight * crusted / SURVEY_LINES) : INFINITY;
}
