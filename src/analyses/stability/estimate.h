/* A factor from ever finer Q8 meshes, with an estimate of its error. It serves frozen walls, whose
 * curved sides the bounds do not follow. */
#pragma once

#include "analyses/stability/collapse.h"

/* Solves and refines until the factor's estimated relative error is within the accuracy. */
talik_status collapse_converge(collapse_search *run, double accuracy);
