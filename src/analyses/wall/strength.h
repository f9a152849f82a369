/* The strength of a frozen wall, where the case gives it under `analysis`. */
#pragma once

#include "analyses/wall/wall_plan.h"

/* The strength against temperature from `strength` or `no_creep_limit`; absent if the material or
 * the plan's creep law is to give it. Needs the plan's temperature. */
law wall_read_strength(job *run, wall_plan *plan);
