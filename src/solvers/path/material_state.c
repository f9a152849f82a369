#include "solvers/path/material_state.h"

#include "ground/material/return_batch.h"

#include <math.h>

talik_status material_state_create(arena *memory, const problem *task, material_state *state) {
  const space *layout = task->layout;
  const int count = model_point_count(layout->body);
  *state = (material_state){.layout = layout};
  NEW(memory, state->constants, count);
  NEW(memory, state->plastic_strain, count);
  NEW(memory, state->equivalent_plastic_strain, count);
  NEW(memory, state->stress, count);
  NEW(memory, state->trial_strain, count);
  NEW(memory, state->regime, count);
  NEW(memory, state->tangents, space_point_blocks(layout));
  NEW(memory, state->force, layout->length);
  material_state_set_soils(state, task->soils);
  return TALIK_OK;
}

void material_state_set_soils(material_state *state, const soil *soils) {
  for (int i = 0; i < model_point_count(state->layout->body); i++)
    state->constants[i] = i > 0 && soil_equal(&soils[i], &soils[i - 1])
                              ? state->constants[i - 1]
                              : soil_constants_of(&soils[i]);
}

/* Takes all the creep strain out of `trial`. Returns the secant shear modulus. */
static double return_point(const soil_constants *constants, creep_point *flow,
                           double trial[COMPONENTS], soil_response *response) {
  for (int c = 0; flow && c < COMPONENTS; c++) {
    trial[c] -= flow->known[c];
    flow->crept[c] = 0;
  }
  if (!flow || flow->step.dose == 0) {
    soil_return(constants, trial, response);
    return constants->shear;
  }
  const double shear = creep_return(constants, flow->step, trial, response, flow->crept);
  for (int c = 0; c < COMPONENTS; c++)
    trial[c] -= flow->crept[c];
  return shear;
}

/* Reads the total strain from `tensor` and leaves the stress there. */
static void evaluate_point(material_state *state, int point_block, int lane, plane_tensor *tensor) {
  static const int in_plane[3] = {XX, YY, XY};
  const int i = space_point(state->layout, point_block, lane);
  const double *plastic = state->plastic_strain[i];
  double trial[COMPONENTS] = {tensor->c[0][lane] - plastic[XX], tensor->c[1][lane] - plastic[YY],
                              -plastic[ZZ], tensor->c[2][lane] - plastic[XY]};
  soil_response response;
  const double shear =
      return_point(&state->constants[i], state->creep ? &state->creep[i] : NULL, trial, &response);
  COPY(state->trial_strain[i], trial, COMPONENTS);
  COPY(state->stress[i], response.stress, COMPONENTS);
  state->regime[i] = response.regime;
  const double added = response.regime == REGIME_ELASTIC ? 0 : state->stiffening * shear;
  for (int a = 0; a < 3; a++) {
    tensor->c[a][lane] = response.stress[in_plane[a]];
    for (int b = 0; b < 3; b++)
      state->tangents[point_block].c[a][b][lane] =
          response.tangent[in_plane[a]][in_plane[b]] + (a == b ? added : 0);
  }
}

/* As evaluate_point for each lane. Returns false, with nothing changed, if one needs that itself.
 */
static bool evaluate_batch(material_state *state, int point_block, plane_tensor *tensor) {
  const soil_constants *constants[LANES];
  int points[LANES];
  lanes trial[COMPONENTS] = {[XX] = tensor->c[0], [YY] = tensor->c[1], [XY] = tensor->c[2]};
  batch_response response;
  for (int l = 0; l < LANES; l++) {
    points[l] = space_point(state->layout, point_block, l);
    constants[l] = &state->constants[points[l]];
    if (!is_plain_cone(constants[l]))
      return false;
    for (int c = 0; c < COMPONENTS; c++)
      trial[c][l] -= state->plastic_strain[points[l]][c];
  }
  drucker_prager_return_batch(team_vector_path(state->layout->workers), constants, trial,
                              &response);
  for (int l = 0; l < LANES; l++)
    if (response.regime[l] == REGIME_APEX)
      return false;
  plane_tangent *tangent = &state->tangents[point_block];
  *tensor = (plane_tensor){{response.stress[XX], response.stress[YY], response.stress[XY]}};
  COPY(tangent->c, response.tangent, 3);
  for (int l = 0; l < LANES; l++) {
    for (int c = 0; c < COMPONENTS; c++) {
      state->trial_strain[points[l]][c] = trial[c][l];
      state->stress[points[l]][c] = response.stress[c][l];
    }
    state->regime[points[l]] = response.regime[l];
    for (int a = 0; a < 3 && response.regime[l] != REGIME_ELASTIC; a++)
      tangent->c[a][a][l] += state->stiffening * constants[l]->shear;
  }
  return true;
}

static void evaluate_part(void *context, int part) {
  material_state *state = context;
  const space *layout = state->layout;
  part_clear_force(layout, part, state->force);
  for (int block = layout->first_block[part]; block < layout->first_block[part + 1]; block++) {
    plane_tensor tensors[MOST_GAUSS_POINTS];
    block_strain(layout, block, state->displacement, tensors);
    for (int g = 0; g < layout->points; g++)
      if (state->creep || !evaluate_batch(state, block * layout->points + g, &tensors[g]))
        for (int lane = 0; lane < LANES; lane++)
          evaluate_point(state, block * layout->points + g, lane, &tensors[g]);
    block_add_force(layout, block, tensors, state->force);
  }
}

void material_state_evaluate(material_state *state, const double *displacement) {
  state->displacement = displacement;
  team_run(state->layout->workers, evaluate_part, state);
  space_merge_force(state->layout, state->force);
}

void material_state_commit(material_state *state) {
  for (int i = 0; i < model_point_count(state->layout->body); i++) {
    if (state->regime[i] == REGIME_ELASTIC)
      continue;
    double elastic[COMPONENTS], squared = 0;
    elastic_strain_of(&state->constants[i], state->stress[i], elastic);
    for (int c = 0; c < COMPONENTS; c++) {
      const double flow = state->trial_strain[i][c] - elastic[c];
      state->plastic_strain[i][c] += flow;
      squared += flow * flow * (c == XY ? 0.5 : 1);
    }
    state->equivalent_plastic_strain[i] += sqrt(2 * squared / 3);
    state->regime[i] = REGIME_ELASTIC;
  }
}

talik_status material_state_export(arena *memory, const material_state *state,
                                   const double *displacement, double load_factor,
                                   state_fields *fields) {
  const model *body = state->layout->body;
  const int count = model_point_count(body);
  fields->load_factor = load_factor;
  NEW(memory, fields->displacement, body->grid->node_count);
  NEW(memory, fields->stress, count);
  NEW(memory, fields->plastic_strain, count);
  NEW(memory, fields->equivalent_plastic_strain, count);
  space_to_nodes(state->layout, displacement, fields->displacement);
  COPY(fields->stress, state->stress, count);
  COPY(fields->plastic_strain, state->plastic_strain, count);
  COPY(fields->equivalent_plastic_strain, state->equivalent_plastic_strain, count);
  for (int i = 0; i < count; i++)
    fields->plastic_strain[i][XY] /= 2;
  return TALIK_OK;
}
