/* The analyses that follow a published design method. */
#pragma once

#include "run/job.h"

/* Ends with an entry whose type is NULL. */
extern const analysis_kind design_checks[];
