/* The freezing of a new island, by axisymmetric heat flow. */
#pragma once

#include "analyses/island/sliding.h"
#include "ground/mesh/mesh.h"
#include "solvers/heat/climate.h"

typedef struct {
  climate air; /* with the calendar day on which the island is finished */
  double snow_factor;
  double initial_temperature, sea_temperature;
  double years, element_size;
} island_weather;

enum { FRONT_POINTS = 40 };

typedef struct {
  double years;
  frozen_span frozen;
} dated_span;

typedef struct {
  int elements, nodes;
  bool is_complete; /* false after an interruption, or a step that would not converge */
  int count;
  dated_span *history; /* [count] on the axis */
  int section_count;
  point section[FRONT_POINTS]; /* radius and depth of the last front, out to the waterline */
  double energy_error;
} island_front;

talik_status island_freeze(arena *memory, const island *shape, const island_weather *weather,
                           const talik_options *options, island_front *front, talik_error *error);
