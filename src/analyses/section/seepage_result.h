/* What seepage adds to a result. */
#pragma once

#include "analyses/section/plan.h"

/* Its keys, its rows of the summary, and its fields on the model's mesh; nothing without seepage.
 */
talik_status slope_record_seepage(job *run, const slope_plan *plan, const model *body);
