/* The two halves of preparing any analysis of a meshed section. Its own keys are read between. */
#pragma once

#include "analyses/section/plan.h"

talik_status section_read(job *run, slope_plan *plan, talik_error *error);

/* Ends the reading, makes the mesh, and lays the model or the heat flow on it. */
talik_status section_lay(job *run, slope_plan *plan, talik_error *error);

/* On the job's mesh. It checks as much of the later models as does not depend on the temperature.
 */
talik_status section_lay_heat_flow(job *run, slope_plan *plan, talik_error *error);
