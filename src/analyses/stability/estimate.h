/* A factor from ever finer Q8 meshes, with an estimate of its error. It serves frozen walls and the
 * many dates of a heat flow run. */
#pragma once

#include "analyses/stability/collapse.h"

/* Whether one value lies within the accuracy of both the floor and the present mesh's factor. */
bool collapse_is_near_floor(const collapse_search *run, double accuracy);

/* Solves and refines until the factor's estimated relative error is within the accuracy, or the
 * factor is near its floor. */
talik_status collapse_converge(collapse_search *run, double accuracy);
