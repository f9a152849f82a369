/* CHOLMOD, set up to stay on the calling thread and to print nothing. */
#pragma once

#include "base/arena.h"

#include <cholmod.h>

/* One workspace with the objects made in it. The arena frees whichever are set. */
typedef struct {
  cholmod_common common;
  cholmod_sparse *matrix;
  cholmod_factor *factor;
} cholmod_holder;

talik_status cholmod_holder_create(arena *memory, cholmod_holder **created);

/* The numeric factor of holder->matrix. False if it is not positive definite or memory is short. */
bool cholmod_holder_factorize(cholmod_holder *holder);
