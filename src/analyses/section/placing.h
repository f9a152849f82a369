/* The parts of a site that depend on where the ground's surface is. */
#pragma once

#include "analyses/section/plan.h"

/* Reads `tension_crack`, and refuses what laws of position and cracks do not go with. */
void slope_read_placing(job *run, slope_plan *plan);

/* Once there is a mesh: gives the site its surface, and the cracks their strip. */
talik_status slope_place(job *run, slope_plan *plan, talik_error *error);
