/* Keys that the design checks read alike. */
#pragma once

#include "input/keys/job.h"

/* A number in a map. The last two give NaN if it is absent or wrong. */
double design_number(job *run, node *map, const char *key, quantity kind, value_range allowed,
                     double fallback);
double design_required(job *run, node *map, const char *key, quantity kind, value_range allowed);
double design_optional(job *run, node *map, const char *key, quantity kind, value_range allowed);

/* Rise over run, from "1:3" or from the run alone. NaN if absent or wrong. */
double design_gradient(job *run, const node *at);

/* The key of `analysis` if the case gives it, or else `analysis` itself: a place for a message. */
const node *design_place(const job *run, const char *key);

#define AIR_DENSITY 1.3 /* kg/m³ */
#define SEA_DENSITY 1025.0

/* A force, or {speed, area, drag} for ½ ρ C A V². Zero if absent. */
double design_drag(job *run, node *at, double density);
