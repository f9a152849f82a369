#include "analyses/section/cautions.h"

static void caution_of_thaw(job *run, const site_material *entry, double warmest) {
  if (material_keeps_frozen_strength(&entry->laws, warmest))
    job_caution(run,
                "%s: thawed ground, at up to %.3g °C, keeps a frozen strength, so the factor may "
                "be far too high. Give its thawed cohesion and friction under 'thawed'",
                entry->place, warmest);
}

/* The nodes count too, since a thin thawed layer may hold no Gauss point. */
static double warmest_of(const mesh *grid, const int *material_of, int index, const double *nodal) {
  double warmest = -INFINITY;
  for (int e = 0; nodal && e < grid->element_count; e++)
    for (int n = 0; material_of[e] == index && n < Q8_NODES; n++)
      warmest = fmax(warmest, nodal[grid->elements[e][n]]);
  return warmest;
}

/* A face counts if it drops by this share of the highest one. */
static const double notable_face = 0.25;

static void warn_of_second_face(job *run, const model *body) {
  ground_surface surface;
  double drops[2] = {0, 0}; /* to the left and to the right */
  if (ground_surface_of(run->memory, body->grid, &surface) != TALIK_OK)
    return;
  point lowest = surface.pieces[0][0], highest = lowest;
  for (int i = 0; i < surface.count; i++) {
    const point at = surface.pieces[i][1];
    box_extend(&lowest, &highest, at);
    drops[0] = fmax(drops[0], at.y - lowest.y);
    drops[1] = fmax(drops[1], highest.y - at.y);
  }
  if (fmin(drops[0], drops[1]) > notable_face * fmax(drops[0], drops[1]))
    reader_warn(&run->in, node_find(run->root, "seismic"),
                "the ground has faces to both sides, and the force is taken to the %s only. Run it "
                "with 'direction: %s' too, and use the lower factor",
                body->seismic_direction > 0 ? "right" : "left",
                body->seismic_direction > 0 ? "left" : "right");
}

void slope_caution_of_case(job *run, const slope_plan *plan) {
  const site *ground = &plan->ground;
  const model *body = &plan->body;
  if (ground->kh > 0 && ground->seismic_direction == 0 && body->seismic_direction != 0)
    warn_of_second_face(run, body);
  for (int m = 0; body->temperature && body->material_of && m < ground->material_count; m++) {
    double warmest = warmest_of(body->grid, body->material_of, m, body->nodal_temperature);
    for (int i = 0; i < model_point_count(body); i++)
      if (body->material_of[i / body->rule.count] == m)
        warmest = fmax(warmest, body->temperature[i]);
    caution_of_thaw(run, &ground->materials[m], warmest);
  }
}

void slope_caution_of_thaw(job *run, const slope_plan *plan, const double *warmest) {
  for (int m = 0; m < plan->ground.material_count; m++)
    caution_of_thaw(run, &plan->ground.materials[m],
                    warmest_of(run->grid, plan->flow.material_of, m, warmest));
}
