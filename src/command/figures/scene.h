/* One view of meshed ground in one or more results, all with the same window and colours. */
#pragma once

#include "command/draw/colour_scale.h"
#include "command/figures/bound_field.h"
#include "command/figures/flow_lines.h"

typedef struct {
  bool is_whole, shows_mesh;
  bool has_window, has_range;
  extent window;
  double low, high;    /* both 0 without a range */
  double exaggeration; /* of the vertical; 0 to choose it */
} scene_options;

typedef struct scene scene;

typedef struct {
  const scene *shared;
  const section *ground;
  field quantity;
  carried_stress carried; /* in place of it, for VIEW_STRENGTH_USED */
  element_values *warmth; /* above the freezing point; NULL unless a front is in view */
  flow_lines flow;        /* of a flow net */
} picture;

struct scene {
  view shown;
  bool shows_mesh, shows_slip;
  extent window;
  colour_scale colours;
  double magnification; /* of a deformed mesh */
  double exaggeration;  /* of the vertical */
  legend key;
  int count;
  picture *pictures; /* [count] */
};

/* Each section's result must offer the view. */
talik_status scene_create(arena *memory, const view *shown, const section *grounds, int count,
                          const scene_options *options, scene **created, talik_error *error);

talik_status picture_paint(canvas *page, const void *subject, box *area);
/* The colour bar and the legend of a scene. */
talik_status scene_paint_key(canvas *page, const void *subject, box *area);
