/* An estimated factor with a proved lower bound under it, its floor. An estimate can miss a small
 * slide, which the floor's stress field cannot, and this costs a fraction of a whole proof. */
#pragma once

#include "analyses/stability/collapse.h"

/* How far above its floor a factor may be left, as a share of the floor. */
double floor_slack(double accuracy);

/* Sets the floor, to NaN if none is found. The factor may be moved without its mechanism. A floor
 * above `far_from_critical` is not raised any further. */
talik_status collapse_with_floor(collapse_search *run, double accuracy);
