#include "solvers/path/averaging.h"

#include "ground/material/softening.h"

static void measure_element(const problem *task, int element, bool softens, averaging *field) {
  const model *body = field->body;
  const bool has_band = softens && task->soils[element * body->rule.count].softening.band_width > 0;
  for (int g = 0; g < body->rule.count; g++) {
    const int i = element * body->rule.count + g;
    const q8_shape *shape = &body->rule.shape[g];
    const double length = softening_length(task->soils[i].softening.band_width);
    double slopes[Q8_NODES][2];
    field->areas[i] = body->rule.weight[g] * mesh_gradients(body->grid, element, shape, slopes);
    for (int a = 0; a < Q8_NODES && has_band; a++)
      for (int b = 0; b < Q8_NODES; b++)
        field->matrices[field->count][a][b] +=
            field->areas[i] *
            (shape->value[a] * shape->value[b] +
             length * length * (slopes[a][0] * slopes[b][0] + slopes[a][1] * slopes[b][1]));
  }
  if (has_band)
    field->elements[field->count++] = element;
}

/* A node that no band reaches has the equation κ̄ = 0. */
static talik_status assemble(arena *memory, averaging *field) {
  const mesh *grid = field->body->grid;
  bool *has_equation;
  NEW(memory, has_equation, field->size);
  for (int part = 0; part < PARTS; part++)
    cholesky_clear(field->factor, part);
  for (int k = 0; k < field->count; k++) {
    const int part = field->layout.part_of_cell[field->elements[k]];
    int *places = field->places[k];
    for (int a = 0; a < Q8_NODES; a++) {
      places[a] = field->layout.first_unknown[grid->elements[field->elements[k]][a]];
      has_equation[places[a]] = true;
      for (int b = 0; b <= a; b++)
        cholesky_values(field->factor,
                        part)[cholesky_slot(field->factor, part, places[a], places[b])] +=
            field->matrices[k][a][b];
    }
  }
  for (int k = 0; k < Q8_NODES * grid->element_count; k++) {
    const int part = field->layout.part_of_cell[k / Q8_NODES];
    const int place = field->layout.first_unknown[grid->elements[k / Q8_NODES][k % Q8_NODES]];
    if (!has_equation[place])
      cholesky_values(field->factor, part)[cholesky_slot(field->factor, part, place, place)] = 1;
  }
  cholesky_factor(field->factor, 0, NULL);
  return TALIK_OK;
}

talik_status averaging_create(arena *memory, const problem *task, averaging *field) {
  const model *body = task->layout->body;
  const mesh *grid = body->grid;
  int *unknowns;
  *field = (averaging){.body = body};
  NEW(memory, field->areas, model_point_count(body));
  NEW(memory, field->elements, grid->element_count);
  NEW(memory, field->places, grid->element_count);
  NEW(memory, field->matrices, grid->element_count);
  const bool softens = model_softens(body);
  for (int e = 0; e < grid->element_count; e++)
    measure_element(task, e, softens, field);
  if (field->count == 0)
    return TALIK_OK;
  field->size = grid->node_count;
  NEW(memory, unknowns, grid->node_count);
  for (int n = 0; n < grid->node_count; n++)
    unknowns[n] = 1;
  const cell_graph graph = {grid->node_count, grid->element_count, Q8_NODES, grid->elements[0],
                            unknowns};
  TRY(dissect(memory, &graph, &field->layout));
  TRY(cholesky_create(memory, &field->layout, task->layout->workers, &field->counters,
                      &field->factor));
  NEW(memory, field->work, dissection_length(&field->layout, field->size));
  return assemble(memory, field);
}

void averaging_interpolate(const averaging *field, const double *nodal, double *at_points) {
  const gauss_rule *rule = &field->body->rule;
  for (int k = 0; k < field->count; k++) {
    double local[Q8_NODES];
    for (int a = 0; a < Q8_NODES; a++)
      local[a] = nodal[field->places[k][a]];
    for (int g = 0; g < rule->count; g++) {
      double value = 0;
      for (int a = 0; a < Q8_NODES; a++)
        value += rule->shape[g].value[a] * local[a];
      at_points[field->elements[k] * rule->count + g] = value;
    }
  }
}

void averaging_add_source(const averaging *field, double factor, const double *source,
                          double *sum) {
  const gauss_rule *rule = &field->body->rule;
  for (int k = 0; k < field->count; k++) {
    double local[Q8_NODES] = {0};
    for (int g = 0, i = field->elements[k] * rule->count; g < rule->count; g++, i++)
      for (int a = 0; a < Q8_NODES; a++)
        local[a] += rule->shape[g].value[a] * (field->areas[i] * source[i]);
    for (int a = 0; a < Q8_NODES; a++)
      sum[field->places[k][a]] += factor * local[a];
  }
}

void averaging_add_product(const averaging *field, double factor, const double *nodal,
                           double *sum) {
  for (int k = 0; k < field->count; k++) {
    double local[Q8_NODES] = {0};
    for (int b = 0; b < Q8_NODES; b++)
      for (int a = 0; a < Q8_NODES; a++)
        local[a] += field->matrices[k][b][a] * nodal[field->places[k][b]];
    for (int a = 0; a < Q8_NODES; a++)
      sum[field->places[k][a]] += factor * local[a];
  }
}

void averaging_solve(const averaging *field, double *nodal) {
  if (field->size == 0)
    return;
  COPY(field->work, nodal, field->size);
  cholesky_solve(field->factor, field->work);
  COPY(nodal, field->work, field->size);
}
