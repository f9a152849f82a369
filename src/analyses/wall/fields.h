/* The datasets, curves and section of a frozen wall. */
#pragma once

#include "analyses/wall/hoop.h"
#include "analyses/wall/wall_plan.h"

talik_status wall_record_fields(wall_plan *plan, const hoop_field *field);

/* `field` is NULL for a wall whose stress is given. */
talik_status wall_draw(wall_plan *plan, const hoop_field *field);
