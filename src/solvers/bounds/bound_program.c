#include "solvers/bounds/bound_program.h"

talik_status bound_program_create(arena *memory, const cell_system *system,
                                  const plastic_body *like, bound_program *program) {
  TRY(cell_operator_create(memory, system, like->equilibrium.workers, &like->counters->linear,
                           &program->cells));
  const cone_operator *A = &program->cells.A;
  const int length = dissection_length(A->layout, A->rows), places = LANES * operator_batches(A);
  NEW(memory, program->loads[CONSTANT], length);
  NEW(memory, program->loads[SCALED], length);
  NEW(memory, program->motion, length);
  NEW(memory, program->soils, places);
  NEW(memory, program->blocks, places);
  program->body = (plastic_body){.equilibrium = *A,
                                 .blocks = program->blocks,
                                 .constant_load = program->loads[CONSTANT],
                                 .scaled_load = program->loads[SCALED],
                                 .unit_motion = program->motion,
                                 .extent = like->extent,
                                 .mean_cohesion = like->mean_cohesion,
                                 .options = like->options,
                                 .counters = like->counters};
  return body_prepare(memory, &program->body);
}

void bound_program_clear(bound_program *program) {
  const cone_operator *A = &program->cells.A;
  for (int set = 0; set < LOAD_SETS; set++)
    CLEAR(program->loads[set], dissection_length(A->layout, A->rows));
  CLEAR(program->blocks, LANES * operator_batches(A));
}

void bound_program_set_soil(bound_program *program, int cell, int block, const block_kind *kind,
                            const bound_cell *data, double cohesion) {
  const int place = bound_program_place(program, cell, block);
  program->blocks[place] = (body_block){kind, &program->soils[place], data->stress_share};
  program->soils[place] = data->ground;
  program->soils[place].cohesion = cohesion;
}
