/* The analyses and keys that soil which softens cannot go with. */
#pragma once

#include "analyses/section/plan.h"

void refuse_softening_pairs(job *run, const slope_plan *plan);
