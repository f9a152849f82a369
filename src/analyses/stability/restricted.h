/* The slide that matters: a deeper one, or that of one face. */
#pragma once

#include "analyses/section/settings.h"
#include "analyses/stability/slide.h"

typedef struct {
  bool is_found;
  site *strengthened; /* the ground in which such a slide governs */
  proof governing;    /* the bounds of that ground */
  bound mechanism;    /* the same slide, checked at the true strengths, with its factor */
  slide_size size;
} restricted_slide;

/* Such as "at least 3 m deep". */
const char *restriction_words(arena *memory, slide_restriction wanted);

bool slide_is_wanted(slide_restriction wanted, const slide_size *slide);

/* `weakest` is the slide that governs without the restriction, or NULL if its size is not known. */
talik_status restricted_find(collapse_search *run, slide_restriction wanted, double accuracy,
                             const slide_size *weakest, restricted_slide *found);
