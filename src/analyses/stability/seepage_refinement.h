/* Refines the seepage where a proved slide depends on it. */
#pragma once

#include "analyses/stability/collapse.h"

typedef struct {
  bool is_stale; /* the flow is now a finer one, so the proof must be found again */
  int levels;    /* of refinement so far */
} seepage_trial;

/* Tries a proof's pore pressures against those of finer flows. The search's models get a flow that
 * has its `factor_error`, or a finer one. `trial` starts at zero, and comes back with each proof.
 */
talik_status seepage_refine_for_proof(collapse_search *run, const proof_settings *settings,
                                      const proof *proved, seepage_trial *trial);
