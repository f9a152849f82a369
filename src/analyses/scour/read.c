/* The keys of `ice-scour`, and the range in which each model holds. */
#include "analyses/scour/scour.h"
#include "input/tables/read_table.h"

static const char *const model_names[] = {
    "ccore-drained", "ccore-undrained", "chari", "surkov", "kioka", "been", NULL};

enum {
  DRAINED = 1 << SCOUR_DRAINED,
  UNDRAINED = 1 << SCOUR_UNDRAINED,
  CHARI = 1 << SCOUR_CHARI,
  SURKOV = 1 << SCOUR_SURKOV,
  KIOKA = 1 << SCOUR_KIOKA,
  BEEN = 1 << SCOUR_BEEN,
  ALL = 2 * BEEN - 1
};

#define LENGTHS ((value_range){1e-4, 1e5, false, false})
#define FRICTIONS ((value_range){0, 50, true, false})

/* A key of another model only warns, so that one case can be swept over the models. */
static node *key_for(scour_plan *plan, const char *key, int required_by, int optional_for) {
  job *run = plan->sheet.run;
  const int own = 1 << plan->model;
  node *given = (own & required_by ? read_required : read_key)(&run->in, run->analysis, key);
  if (own & (required_by | optional_for))
    return given;
  if (given)
    reader_warn(&run->in, given, "this has no effect on the model %s", model_names[plan->model]);
  return NULL;
}

static double number_for(scour_plan *plan, const char *key, int required_by, int optional_for,
                         quantity kind, value_range allowed, double fallback) {
  return read_number(&plan->sheet.run->in, key_for(plan, key, required_by, optional_for), kind,
                     allowed, fallback);
}

static void read_soil(scour_plan *plan) {
  keel *ice = &plan->ice;
  ice->unit_weight =
      number_for(plan, "buoyant_unit_weight", ALL, 0, QUANTITY_UNIT_WEIGHT, BETWEEN(0.1, 30), NAN);
  ice->water_unit_weight = number_for(plan, "water_unit_weight", 0, UNDRAINED | KIOKA,
                                      QUANTITY_UNIT_WEIGHT, BETWEEN(0, 15), 9.81);
  ice->undrained_strength = number_for(plan, "undrained_strength", UNDRAINED | CHARI, 0,
                                       QUANTITY_STRESS, (value_range){0, 1e6, true, false}, NAN);
  ice->cohesion =
      number_for(plan, "cohesion", 0, DRAINED | BEEN, QUANTITY_STRESS, BETWEEN(0, 1e6), 0);
  ice->friction = number_for(plan, "friction", DRAINED | SURKOV | KIOKA | BEEN, 0, QUANTITY_ANGLE,
                             FRICTIONS, NAN);
  ice->residual_friction = number_for(plan, "residual_friction", 0, DRAINED | BEEN, QUANTITY_ANGLE,
                                      FRICTIONS, ice->friction);
  ice->ice_friction =
      number_for(plan, "ice_friction", KIOKA, 0, QUANTITY_NUMBER, BETWEEN(0, 1), NAN);
  /* The face of a dead wedge is soil at large strain; Kioka's is ice. */
  const double usual = plan->model == SCOUR_KIOKA
                           ? fmin(ice->friction, atan(ice->ice_friction) / RADIANS_PER_DEGREE)
                           : ice->residual_friction;
  ice->wall_friction = number_for(plan, "wall_friction", 0, DRAINED | KIOKA | BEEN, QUANTITY_ANGLE,
                                  BETWEEN(0, 50), usual);
}

static void read_shape(scour_plan *plan) {
  job *run = plan->sheet.run;
  keel *ice = &plan->ice;
  ice->depth =
      number_for(plan, "depth", ALL & ~(CHARI | KIOKA), CHARI, QUANTITY_LENGTH, LENGTHS, NAN);
  ice->width = number_for(plan, "width", ALL, 0, QUANTITY_LENGTH, LENGTHS, NAN);
  ice->rake = number_for(plan, "rake", DRAINED | UNDRAINED | BEEN, ALL, QUANTITY_ANGLE,
                         (value_range){90, 180, false, true}, 90);
  const int climbing = SURKOV | KIOKA | (node_find(run->analysis, "mass") ? CHARI : 0);
  ice->bed_gradient = design_gradient(run, key_for(plan, "bed_slope", climbing, CHARI));
  const node *mound = key_for(plan, "mound_ratio", 0, DRAINED | CHARI | BEEN);
  ice->mound_ratio = mound && plan->model != SCOUR_CHARI && text_equal(mound->text, "berms")
                         ? berm_mound_ratio(ice)
                         : read_number(&run->in, mound, QUANTITY_NUMBER, BETWEEN(0, 20), 1);
  ice->mound_slope =
      number_for(plan, "mound_slope", 0, DRAINED, QUANTITY_ANGLE, BETWEEN(-50, 50), 0);
  ice->mound_share =
      number_for(plan, "mound_share", 0, SURKOV, QUANTITY_NUMBER, BETWEEN(0, 1), 0.85);
  ice->side_factor =
      number_for(plan, "side_factor", 0, DRAINED, QUANTITY_NUMBER, BETWEEN(0, 1), 0.5);
  ice->resultant_angle =
      number_for(plan, "resultant_angle", 0, DRAINED, QUANTITY_ANGLE, BETWEEN(0, 90), 45);
  ice->load_inclination =
      number_for(plan, "load_inclination", 0, UNDRAINED, QUANTITY_ANGLE, BETWEEN(0, 90), 30);
}

static void read_motion(scour_plan *plan) {
  static const table_form form = {
      {QUANTITY_LENGTH, QUANTITY_LENGTH}, {"|travel|x|distance|", "|rise|y|zeta|"}, false};
  job *run = plan->sheet.run;
  keel *ice = &plan->ice;
  const int drifting = node_find(run->analysis, "mass") ? CHARI : 0;
  ice->mass = number_for(plan, "mass", 0, CHARI | KIOKA, QUANTITY_MASS,
                         (value_range){0, 1e18, true, false}, NAN);
  ice->speed = number_for(plan, "speed", drifting, KIOKA, QUANTITY_SPEED, BETWEEN(0, 20), 0);
  ice->wind_force = design_drag(run, key_for(plan, "wind_force", 0, drifting), AIR_DENSITY);
  ice->current_force = design_drag(run, key_for(plan, "current_force", 0, drifting), SEA_DENSITY);
  ice->keel_length = number_for(plan, "keel_length", KIOKA, 0, QUANTITY_LENGTH, LENGTHS, NAN);
  ice->draft = number_for(plan, "draft", KIOKA, 0, QUANTITY_LENGTH, LENGTHS, NAN);
  ice->ram_friction = number_for(plan, "ram_friction", 0, KIOKA, QUANTITY_NUMBER, BETWEEN(0, 1), 0);
  ice->gouging_curve = read_function(&run->in, key_for(plan, "gouging_curve", KIOKA, 0), &form);
}

static void check_wedge(const scour_plan *plan) {
  job *run = plan->sheet.run;
  const keel *ice = &plan->ice;
  const passive_face face = {ice->friction, ice->wall_friction,
                             dead_wedge_of(ice->rake, ice->friction, 1).angle, 0, true};
  const double sum = ice->resultant_angle + ice->residual_friction;
  if (plan->model == SCOUR_BEEN && sokolovski_fan(&face) < -1e-9)
    reader_fail(&run->in, design_place(run, "wall_friction"),
                "so smooth a dead wedge, leaning at %g°, has no continuous stress field. Give a "
                "larger wall_friction or rake",
                face.face);
  if (plan->model != SCOUR_DRAINED)
    return;
  if (sum >= 90)
    reader_fail(&run->in, design_place(run, "resultant_angle"),
                "the resultant's angle and the residual friction add up to %g°, and from 90° on no "
                "force can slide the dead wedge. Give a resultant_angle below %g",
                sum, 90 - ice->residual_friction);
  else if (sum > 85)
    reader_warn(&run->in, design_place(run, "resultant_angle"),
                "the resultant's angle and the residual friction add up to %g°. The force grows "
                "without bound towards 90°, so it is very sensitive to both",
                sum);
  if (fabs(ice->mound_slope) >= ice->friction || face.face - ice->mound_slope < 5)
    reader_fail(&run->in, design_place(run, "mound_slope"),
                "a mound at %g° cannot stand before this wedge. Give a slope below %g°",
                fabs(ice->mound_slope), fmin(ice->friction, face.face - 5));
}

static void check_kioka(const scour_plan *plan) {
  job *run = plan->sheet.run;
  const table *curve = &plan->ice.gouging_curve;
  const passive_face face = kioka_face(&plan->ice);
  if (curve->count < 2 || curve->rows[0][0] != 0 || curve->rows[0][1] != 0)
    reader_fail(&run->in, design_place(run, "gouging_curve"),
                "the curve must start at [0, 0], where the keel meets the bed, and go on from "
                "there. Write [[0, 0], [travel, rise], ...]");
  if (isinf(coulomb_coefficient(&face)))
    reader_fail(&run->in, design_place(run, "rake"),
                "Coulomb's wedge cannot slide before this face. Give a rake below %.4g, or use "
                "ccore-drained",
                180 - face.slope - face.friction - face.wall_friction);
  else if (face.wall_friction > face.friction / 2)
    reader_warn(&run->in, design_place(run, "wall_friction"),
                "Coulomb's coefficient is too high for a wall friction above half the friction");
}

static void check_range(const scour_plan *plan) {
  job *run = plan->sheet.run;
  const keel *ice = &plan->ice;
  const int own = 1 << plan->model;
  const char *const rough[] = {"residual_friction", "wall_friction"};
  for (int k = 0; k < 2; k++)
    if ((k ? ice->wall_friction : ice->residual_friction) > ice->friction &&
        node_find(run->analysis, rough[k]))
      reader_fail(&run->in, design_place(run, rough[k]),
                  "this exceeds the friction. Give at most %g", ice->friction);
  if (own & (DRAINED | BEEN))
    check_wedge(plan);
  if (own & KIOKA)
    check_kioka(plan);
  if (own & (CHARI | SURKOV) && ice->rake != 90)
    reader_warn(&run->in, design_place(run, "rake"), "the model %s takes the face as vertical",
                model_names[plan->model]);
  if (own & CHARI && isnan(ice->depth) == isnan(ice->mass))
    reader_fail(&run->in, run->analysis,
                "give either 'depth', for the force, or 'mass', 'speed' and 'bed_slope', for the "
                "depth at which the ice stops");
  if (ice->width < 2 * ice->depth)
    reader_warn(&run->in, design_place(run, "width"),
                "the scour is less than twice as wide as deep, and the model is for wide keels");
  if (own & UNDRAINED && ice->load_inclination > 30)
    reader_warn(&run->in, design_place(run, "load_inclination"), "the model assumes at most 30°");
}

talik_status scour_prepare(job *run, void **plan, talik_error *error) {
  scour_plan *scour;
  NEW(run->memory, scour, 1);
  *plan = scour;
  scour->sheet = sheet_open(run);
  const node *named = read_key(&run->in, run->analysis, "model");
  const bool is_clay = node_find(run->analysis, "undrained_strength");
  scour->model = (scour_model)read_choice(&run->in, named, model_names,
                                          is_clay ? SCOUR_UNDRAINED : SCOUR_DRAINED);
  TRY(reader_verdict(&run->in, error));
  read_soil(scour);
  read_shape(scour);
  read_motion(scour);
  TRY(job_end_reading(run, error));
  check_range(scour);
  scour->model_name = model_names[scour->model];
  result_set_text(run->result, "model", scour->model_name);
  return reader_verdict(&run->in, error);
}
