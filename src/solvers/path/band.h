/* The band that softening soil has formed, measured across it at stations along it. */
#pragma once

#include "solvers/path/following.h"

enum { PROFILE_SAMPLES = 61 };

/* Elements resolve a band if they are at most this many times ℓ across. */
#define RESOLVING_SIZE 1.3

typedef struct {
  /* Medians over the stations; NaN if there is no band. */
  double width; /* as the case gives one: that of a sheared layer with the same (∫κ)² / ∫κ² */
  double angle; /* to the horizontal, from 0 to 90° */
  double given_width, element_size;
  double coarseness; /* the elements' size across it, over the largest that resolves it */
  double coverage;   /* the share of the ground's area that shears */
  /* Where its soil had first softened by a tenth, and at which step, with its fraction. */
  point origin;
  double onset;
  /* Across the middle of the band: */
  point centre;
  int samples;
  double distance[PROFILE_SAMPLES], shear[PROFILE_SAMPLES];
} band_measures;

talik_status band_measure(arena *scratch, const model *body, const path_peak *peak,
                          band_measures *band);

/* Whether any element of softening soil is too large to resolve a band. */
bool band_may_be_unresolved(const model *body);

/* Marks the elements in and beside the band that do not resolve it. Sets `marked` to NULL if they
 * hold next to none of its shear. */
talik_status band_mark(arena *memory, const model *body, const path_peak *peak, bool **marked);
