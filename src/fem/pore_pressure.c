/* Frozen ground has no pore pressure here: its laws are measured in total stress. */
#include "fem/loads.h"

/* The elements over each of a row of vertical strips. */
typedef struct {
  const model *body;
  int count;
  mesh_group *strips;
} strip_index;

static int strip_at(const strip_index *index, double x) {
  const mesh *grid = index->body->grid;
  const double share = (x - grid->lowest.x) / (grid->highest.x - grid->lowest.x);
  return (int)fmax(0, fmin(index->count - 1, share * index->count));
}

static talik_status index_strips(arena *memory, const model *body, strip_index *index) {
  const mesh *grid = body->grid;
  *index = (strip_index){body, 1 + (int)(2 * sqrt(grid->element_count)), NULL};
  NEW(memory, index->strips, index->count);
  for (int e = 0; e < grid->element_count; e++) {
    int first = index->count, last = 0;
    for (int n = 0; n < Q8_SIDES; n++) {
      const int strip = strip_at(index, grid->nodes[grid->elements[e][n]].x);
      first = strip < first ? strip : first;
      last = strip > last ? strip : last;
    }
    for (int s = first; s <= last; s++)
      APPEND(memory, index->strips[s].members, index->strips[s].count, e);
  }
  return TALIK_OK;
}

/* The weight of the column of soil above a point. */
static double overburden(const strip_index *index, point at) {
  const model *body = index->body;
  const mesh_group *strip = &index->strips[strip_at(index, at.x)];
  double weight = 0;
  for (int i = 0; i < strip->count; i++) {
    const int *nodes = body->grid->elements[strip->members[i]];
    double height = 0, unit_weight = 0;
    /* Sides that run left are tops, and those that run right are bottoms. */
    for (int n = 0; n < Q8_SIDES; n++) {
      const point a = body->grid->nodes[nodes[n]], b = body->grid->nodes[nodes[(n + 1) % Q8_SIDES]];
      if ((a.x > at.x) != (b.x > at.x))
        height +=
            copysign(fmax(0, a.y - at.y + (b.y - a.y) * (at.x - a.x) / (b.x - a.x)), a.x - b.x);
    }
    for (int g = 0; height > 0 && g < body->rule.count; g++)
      unit_weight += body->soils[strip->members[i] * body->rule.count + g].unit_weight;
    weight += height * unit_weight / body->rule.count;
  }
  return weight;
}

talik_status pore_pressure_of(arena *memory, const site *ground, const model *body,
                              double **pressure) {
  bool has_ratio = false;
  strip_index index;
  for (int m = 0; m < ground->material_count; m++)
    has_ratio = has_ratio || ground->materials[m].laws.pore_pressure_ratio > 0;
  *pressure = NULL;
  if (!has_ratio && ground->water_table.count == 0)
    return TALIK_OK;
  NEW(memory, *pressure, model_point_count(body));
  TRY(index_strips(memory, body, &index));
  for (int i = 0; i < model_point_count(body); i++) {
    const int element = i / body->rule.count;
    const material *laws = &ground->materials[body->material_of[element]].laws;
    const point at = mesh_position(body->grid, element, &body->rule.shape[i % body->rule.count]);
    if (body->temperature && body->temperature[i] < laws->freezing_point)
      continue;
    (*pressure)[i] = isnan(laws->pore_pressure_ratio)
                         ? site_water_pressure(ground, at)
                         : laws->pore_pressure_ratio * overburden(&index, at);
  }
  return TALIK_OK;
}
