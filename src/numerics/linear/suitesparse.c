#include "numerics/linear/suitesparse.h"

#include "numerics/linear/openmp.h"

static void release_holder(void *context) {
  cholmod_holder *holder = context;
  cholmod_free_sparse(&holder->matrix, &holder->common);
  cholmod_free_factor(&holder->factor, &holder->common);
  cholmod_finish(&holder->common);
}

talik_status cholmod_holder_create(arena *memory, cholmod_holder **created) {
  cholmod_holder *holder;
  NEW(memory, holder, 1);
  cholmod_start(&holder->common);
  holder->common.print = 0;
  holder->common.quick_return_if_not_posdef = true;
  *created = holder;
  return arena_own(memory, release_holder, holder);
}

bool cholmod_holder_factorize(cholmod_holder *holder) {
  /* CHOLMOD asks OpenMP for four threads by number, which only this setting overrules. */
  const int levels = omp_get_max_active_levels();
  omp_set_max_active_levels(0);
  cholmod_factorize(holder->matrix, holder->factor, &holder->common);
  omp_set_max_active_levels(levels);
  return holder->common.status == CHOLMOD_OK;
}
