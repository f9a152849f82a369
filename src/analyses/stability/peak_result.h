/* The keys and the words for a path that was judged by its own curve. */
#pragma once

#include "analyses/section/plan.h"
#include "analyses/stability/solution.h"

/* Whether the answer is that of softening soil, and not a limit. */
bool slope_has_softened(const stability_answer *answer);

/* The highest load or factor of safety; NaN unless the ground has collapsed there. */
double slope_peak(const slope_plan *plan, const stability_answer *answer);

/* For any stepping, and for a factor of safety of softening soil. */
void slope_record_peak(job *run, const slope_plan *plan, const stability_answer *answer);

/* The summary's first line, for a followed path that ends in collapse or settlement. */
void slope_say_peak(job *run, const slope_plan *plan, const stability_answer *answer);

/* For softening soil: the summary's rows and warnings. */
void slope_say_softening(job *run, const slope_plan *plan, const stability_answer *answer);
