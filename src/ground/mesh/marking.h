/* Chooses the elements to refine from estimates of their errors. */
#pragma once

#include "base/arena.h"

/* Dörfler's marking: the largest errors, until they hold a share of the sum. Marks are added to
 * those that are there, and an element without error gets none. */
talik_status mark_largest_errors(arena *memory, int count, const double *errors, double share,
                                 bool *marked);
