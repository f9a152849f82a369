/* The analysis `ice-scour`. */
#pragma once

#include "analyses/scour/models.h"
#include "input/keys/design_keys.h"
#include "input/keys/design_sheet.h"

typedef enum {
  SCOUR_DRAINED,
  SCOUR_UNDRAINED,
  SCOUR_CHARI,
  SCOUR_SURKOV,
  SCOUR_KIOKA,
  SCOUR_BEEN
} scour_model;

typedef struct {
  design_sheet sheet;
  scour_model model;
  const char *model_name;
  keel ice;
} scour_plan;

talik_status scour_prepare(job *run, void **plan, talik_error *error);
talik_status scour_solve(job *run, void *plan, talik_error *error);
