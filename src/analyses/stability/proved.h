/* A factor between strict bounds, with the Q8 mesh refined along the mechanism that they find. */
#pragma once

#include "analyses/stability/collapse.h"

/* Where no proof can be had, the factor is refined and its error estimated as without one. */
talik_status collapse_prove(collapse_search *run, double accuracy);

/* Reports another value as the factor, if that too lies within the accuracy of both bounds. */
void prefer_value(limit_state *found, factor_kind kind, double accuracy, double value);

proof_settings collapse_proof_settings(const collapse_search *run, double accuracy);

talik_status collapse_find_bounds(collapse_search *run, const tiling *tiles,
                                  const proof_settings *settings, proof *found);
