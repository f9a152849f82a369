/* Curves through means of months and of years. A month is counted as 12 * year + (month - 1). */
#pragma once

#include "base/arena.h"
#include "base/table.h"

enum { MONTHS_IN_YEAR = 12 };

/* As a calendar day. */
double month_middle(int month);

/* From means against the year to means against the month. Each year keeps its own mean, about which
 * its months depart as the twelve `seasons` do from theirs. */
talik_status means_add_seasons(arena *memory, const table *yearly, const double *seasons,
                               table *monthly);

/* From means against the month to values against the calendar day, from the first month's start to
 * the last one's end. A missing month is bridged. With `keeps_means` the curve has each month's
 * mean; without, it joins the means, and so stays within their range. */
talik_status means_to_curve(arena *memory, const table *monthly, bool keeps_means, table *curve);
