#include "analyses/wall/ring.h"

#include "base/angles.h"
#include "ground/mesh/cells.h"

enum { ACROSS = 32, AROUND = 24, NODES_ACROSS = 2 * ACROSS + 1, NODES_AROUND = 2 * AROUND + 1 };

double thickness_by_domke(double load) {
  return 0.29 * load + 2.30 * load * load;
}

double thickness_by_klein(double load, double friction) {
  const double s = sin_deg(friction);
  const double ratio = (0.29 + 1.42 * s) * load + (2.30 - 4.60 * s) * load * load;
  return ratio > 0 ? ratio : NAN;
}

double thickness_by_harris(double load) {
  return 0.56 * load + 1.33 * load * load;
}

double ring_lame_stress(const ring *wall) {
  const double a = wall->inner_radius, b = a + wall->thickness;
  return (2 * wall->pressure * b * b - wall->inner_pressure * (a * a + b * b)) / (b * b - a * a);
}

/* dσr/dr = (σθ − σr)/r, with σθ = N σr + q throughout. */
double ring_collapse_pressure(const ring *wall, double strength, double friction) {
  const double span = log1p(wall->thickness / wall->inner_radius), gain = flow_number(friction) - 1;
  return wall->inner_pressure +
         (strength + gain * wall->inner_pressure) * (gain > 0 ? expm1(gain * span) / gain : span);
}

double ring_collapse_thickness(const ring *wall, double strength, double friction) {
  const double gain = flow_number(friction) - 1;
  const double load =
      (wall->pressure - wall->inner_pressure) / (strength + gain * wall->inner_pressure);
  return wall->inner_radius * expm1(gain > 0 ? log1p(gain * load) / gain : load);
}

double ring_mean_temperature(const ring *wall) {
  double sum = 0;
  for (int r = 1; r < wall->temperature.count; r++) {
    const double *from = wall->temperature.rows[r - 1], *to = wall->temperature.rows[r];
    sum += (to[0] - from[0]) * (from[1] + to[1]) / 2;
  }
  return sum;
}

/* Radii grow geometrically, as the stress fades. The circle of element sides that lies nearest to
 * each bend of the temperature is moved onto it, so that the mesh keeps the coldest value. */
static void choose_shares(const ring *wall, double shares[NODES_ACROSS]) {
  const double slenderness = wall->thickness / wall->inner_radius, span = log1p(slenderness);
  for (int i = 0; i <= ACROSS; i++)
    shares[2 * i] = expm1(span * i / ACROSS) / slenderness;
  for (int r = 0, last = -1; r < wall->temperature.count; r++) {
    const double share = wall->temperature.rows[r][0];
    const int i = (int)lround(ACROSS * log1p(share * slenderness) / span);
    if (i > 0 && i < ACROSS && i > last + (last > 0)) {
      shares[2 * i] = share;
      last = i;
    }
  }
  for (int i = 1; i < NODES_ACROSS; i += 2)
    shares[i] = (shares[i - 1] + shares[i + 1]) / 2;
}

/* Linear across each element, since a parabola could leave the range of the profile. */
static double temperature_at(const ring *wall, const double *shares, int across) {
  const int half = across % 2;
  return (table_at(&wall->temperature, shares[across - half]) +
          table_at(&wall->temperature, shares[across + half])) /
         2;
}

static talik_status list_cells(arena *memory, const ring *wall, cell_list *list) {
  double shares[NODES_ACROSS];
  choose_shares(wall, shares);
  *list = (cell_list){.source = "the ring",
                      .node_count = NODES_ACROSS * NODES_AROUND,
                      .cell_count = ACROSS * AROUND,
                      .field_count = wall->temperature.count > 0};
  NEW(memory, list->nodes, list->node_count);
  NEW(memory, list->cells, list->cell_count);
  NEW(memory, list->fields, 1);
  NEW(memory, list->fields->values, list->node_count);
  list->fields->name = "temperature";
  for (int n = 0; n < list->node_count; n++) {
    const int across = n % NODES_ACROSS, around = n / NODES_ACROSS;
    const double radius = wall->inner_radius + shares[across] * wall->thickness;
    list->nodes[n][0] = radius * sin_deg(90.0 * (2 * AROUND - around) / (2 * AROUND));
    list->nodes[n][1] = radius * sin_deg(90.0 * around / (2 * AROUND));
    if (list->field_count)
      list->fields->values[n] = temperature_at(wall, shares, across);
  }
  for (int c = 0; c < list->cell_count; c++) {
    const int centre = (2 * (c / ACROSS) + 1) * NODES_ACROSS + 2 * (c % ACROSS) + 1;
    list->cells[c] = (cell){.tag = c + 1, .dimension = 2, .node_count = Q8_NODES};
    for (int n = 0; n < Q8_NODES; n++)
      list->cells[c].nodes[n] =
          centre + (int)q8_node_position[n][0] + NODES_ACROSS * (int)q8_node_position[n][1];
  }
  return TALIK_OK;
}

/* Each outer side is a curve of its own, with the pressure at its middle. */
static talik_status add_boundaries(arena *memory, const ring *wall, mesh *grid, site *ground) {
  enum { BEHIND, OUTER, AHEAD, INNER };
  const char *place = grid->source;
  for (int j = 0; j < AROUND; j++) {
    const char *name = text_format(memory, "outer-%d", j);
    const double share = pow(cos_deg(90 * (j + 0.5) / AROUND), 2);
    TRY(mesh_join_group(memory, &grid->curves, &grid->curve_count, name,
                        Q8_SIDES * (j * ACROSS + ACROSS - 1) + OUTER));
    TRY(mesh_join_group(memory, &grid->curves, &grid->curve_count, "inner",
                        Q8_SIDES * j * ACROSS + INNER));
    APPEND(memory, ground->surcharges, ground->surcharge_count,
           (site_surcharge){.curve = name,
                            .place = place,
                            .pressure = wall->least_pressure +
                                        share * (wall->pressure - wall->least_pressure)});
  }
  APPEND(memory, ground->surcharges, ground->surcharge_count,
         (site_surcharge){
             .curve = "inner", .place = place, .pressure = wall->inner_pressure, .is_dead = true});
  ground->is_constant[LOAD_GRAVITY] = true;
  for (int i = 0; i < ACROSS; i++) {
    TRY(mesh_join_group(memory, &grid->curves, &grid->curve_count, "x-axis",
                        Q8_SIDES * i + BEHIND));
    TRY(mesh_join_group(memory, &grid->curves, &grid->curve_count, "y-axis",
                        Q8_SIDES * ((AROUND - 1) * ACROSS + i) + AHEAD));
  }
  APPEND(memory, ground->supports, ground->support_count,
         (site_support){.curve = "x-axis", .place = place, .holds = {false, true}});
  APPEND(memory, ground->supports, ground->support_count,
         (site_support){.curve = "y-axis", .place = place, .holds = {true, false}});
  ground->supports_place = place;
  return TALIK_OK;
}

talik_status ring_build(arena *memory, const ring *wall, site *ground, mesh **grid,
                        talik_error *error) {
  cell_list list;
  TRY(list_cells(memory, wall, &list));
  TRY(mesh_from_cells(memory, &list, grid, error));
  if (list.field_count) {
    ground->temperature.kind = TEMPERATURE_NODAL;
    ground->temperature.field = list.fields->name;
  }
  /* The section is level, so its weight acts out of the plane. */
  ground->materials->laws.frozen[UNIT_WEIGHT] = (law){.kind = LAW_CONSTANT};
  ground->materials->laws.thawed[UNIT_WEIGHT] = (law){.kind = LAW_ABSENT};
  return add_boundaries(memory, wall, *grid, ground);
}
