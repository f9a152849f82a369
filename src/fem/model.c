#include "fem/model.h"

#include "fem/loads.h"
#include "fem/supports.h"

static talik_status find_field(arena *scratch, const site_temperature *given, const mesh *grid,
                               const double **nodal, talik_error *error) {
  const char **names;
  int matches = 0;
  NEW(scratch, names, grid->field_count + 1);
  for (int f = 0; f < grid->field_count; f++) {
    names[f] = grid->fields[f].name;
    if (text_equal(names[f], given->field)) {
      *nodal = grid->fields[f].values;
      matches++;
    }
  }
  if (matches == 0)
    return FAIL_INPUT(error, "%s: %s has no scalar $NodeData named '%s'. %s", given->place,
                      grid->source, given->field, text_suggest(scratch, given->field, names));
  if (matches > 1)
    return FAIL_INPUT(error, "%s: %s has %d time steps of '%s'. Save only the one that you mean",
                      given->place, grid->source, matches, given->field);
  for (int n = 0; n < grid->node_count; n++)
    if (!bounds_hold(ABOVE_ABSOLUTE_ZERO, (*nodal)[n]))
      return FAIL_INPUT(error,
                        "%s: '%s' in %s gives no possible temperature for the node at "
                        "(%.8g, %.8g). Give one for every node, in °C",
                        given->place, given->field, grid->source, grid->nodes[n].x,
                        grid->nodes[n].y);
  return TALIK_OK;
}

static talik_status set_temperature(arena *memory, const site_temperature *given,
                                    const ground_surface *surface, model *body,
                                    talik_error *error) {
  const double *nodal = NULL;
  if (given->kind == TEMPERATURE_NONE)
    return TALIK_OK;
  if (given->kind == TEMPERATURE_NODAL)
    TRY(find_field(memory, given, body->grid, &nodal, error));
  NEW(memory, body->temperature, model_point_count(body));
  if (given->kind != TEMPERATURE_UNIFORM)
    NEW(memory, body->nodal_temperature, body->grid->node_count);
  for (int n = 0; body->nodal_temperature && n < body->grid->node_count; n++)
    body->nodal_temperature[n] =
        nodal ? nodal[n]
              : table_at(&given->profile,
                         ground_level(surface, body->grid->nodes[n].x) - body->grid->nodes[n].y);
  for (int i = 0; i < model_point_count(body); i++) {
    const int element = i / body->rule.count, g = i % body->rule.count;
    body->temperature[i] =
        nodal ? mesh_interpolate(body->grid, element, &body->rule.shape[g], nodal) : given->uniform;
    if (given->kind == TEMPERATURE_PROFILE) {
      const point at = mesh_position(body->grid, element, &body->rule.shape[g]);
      body->temperature[i] = table_at(&given->profile, ground_level(surface, at.x) - at.y);
    }
  }
  return TALIK_OK;
}

static talik_status set_soils(arena *memory, const site *ground, model *body, talik_error *error) {
  NEW(memory, body->soils, model_point_count(body));
  for (int i = 0; i < model_point_count(body); i++) {
    const int index = body->material_of[i / body->rule.count];
    const double temperature = body->temperature ? body->temperature[i] : NAN;
    if (i > 0 && index == body->material_of[(i - 1) / body->rule.count] &&
        (!body->temperature || temperature == body->temperature[i - 1]))
      body->soils[i] = body->soils[i - 1];
    else
      TRY(material_at(memory, &ground->materials[index].laws, temperature, &body->soils[i], error));
  }
  return TALIK_OK;
}

talik_status model_outline(arena *memory, const site *ground, const mesh *grid, model *body,
                           talik_error *error) {
  ground_surface surface;
  *body = (model){.grid = grid, .rule = gauss_rule_of(ground->integration)};
  TRY(ground_surface_of(memory, grid, &surface));
  body->monitor_point = ground->monitor_place ? ground->monitor : ground_crest(grid, &surface);
  if (!mesh_locate(grid, body->monitor_point, &body->monitor))
    return FAIL_INPUT(error,
                      "%s: the point (%.8g, %.8g) is outside the mesh, which spans x = %.8g to "
                      "%.8g and y = %.8g to %.8g. Give a monitor point on or in the ground",
                      ground->monitor_place ? ground->monitor_place : grid->source,
                      body->monitor_point.x, body->monitor_point.y, grid->lowest.x, grid->highest.x,
                      grid->lowest.y, grid->highest.y);
  return TALIK_OK;
}

talik_status model_build(arena *memory, const site *ground, const mesh *grid, model *body,
                         talik_error *error) {
  ground_surface surface;
  TRY(model_outline(memory, ground, grid, body, error));
  TRY(ground_surface_of(memory, grid, &surface));
  TRY(site_assign_materials(memory, ground, grid, &body->material_of, error));
  TRY(set_temperature(memory, &ground->temperature, &surface, body, error));
  TRY(set_soils(memory, ground, body, error));
  TRY(supports_build(memory, ground, body, error));
  return loads_build(memory, ground, &surface, body, error);
}
