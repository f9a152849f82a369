/* How far creep closes a frozen wall within its duration. */
#pragma once

#include "analyses/wall/wall_plan.h"

/* Comes after the materials are read. */
void wall_read_closure(job *run, wall_plan *plan);

talik_status wall_follow_closure(wall_plan *plan, talik_error *error);

/* A copy of the wall's site and model with the strength before any creep. */
talik_status wall_lay_short_term(const wall_plan *plan, site *ground, model *body,
                                 talik_error *error);
