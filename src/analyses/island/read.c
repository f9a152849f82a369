/* The keys of `gravel-island`. What a case leaves out is as in the paper's base case. */
#include "analyses/island/island.h"
#include "input/formats/short_form.h"
#include "input/keys/read_climate.h"

static const char *const layer_keys[ISLAND_LAYERS] = {"fill_above", "fill_below", "silt",
                                                      "below_silt"};

/* Table 3 for the fill, and the middle of table 1's ranges for the seabed. In pcf, BTU/(hr ft °F)
 * and BTU/(ft³ °F). */
static const island_soil usual_soils[ISLAND_LAYERS] = {
    {130, 0.07, .thermal = {.conductivity = {2.5, 2.0}, .heat_capacity = {23.9, 27.8}}},
    {125, 0.11, .thermal = {.conductivity = {2.5, 2.0}, .heat_capacity = {25.9, 31.0}}},
    {100, 0.275, .thermal = {.conductivity = {1.2, 1.0}, .heat_capacity = {29.45, 42.1}}},
    {125, 0.115, .thermal = {.conductivity = {2.85, 2.05}, .heat_capacity = {25.25, 31.35}}}};

/* Monthly normals at Barrow, Alaska, from NOAA. */
static const double usual_air[MONTHS] = {-25.2, -27.7, -26.2, -19.0, -7.1,  1.1,
                                         4.1,   3.3,   -0.8,  -10.3, -18.7, -24.0};

/* Table 2's slowest silt, 20 ft at 1.4 ft²/day. */
static const double longest_studied_days = 20 * 20 / 1.4;

static double from_imperial(job *run, double value, const char *unit, quantity kind) {
  talik_error error;
  conversion by;
  reader_accept(&run->in, NULL, units_conversion(unit, kind, &by, &error), &error);
  return units_apply(by, value);
}

static double imperial_number(job *run, node *map, const char *key, quantity kind,
                              value_range allowed, double usual) {
  return design_number(run, map, key, kind, allowed,
                       from_imperial(run, usual, quantity_imperial_unit(kind), kind));
}

static void read_by_state(job *run, node *at, quantity kind, value_range allowed,
                          double values[2]) {
  static const char *const states[] = {[FROZEN] = "frozen", [THAWED] = "thawed"};
  short_form_expand(run->memory, at, "|frozen|thawed|");
  for (int k = 0; k < 2; k++)
    values[k] = read_number(
        &run->in, at && at->kind == NODE_MAP ? read_key(&run->in, at, states[k]) : at, kind,
        allowed, from_imperial(run, values[k], quantity_imperial_unit(kind), kind));
}

static node *read_layer(job *run, island_layer layer, double friction, double freezing_point,
                        island *shape) {
  reader *in = &run->in;
  node *at = read_as(in, read_key(in, run->analysis, layer_keys[layer]), NODE_MAP,
                     "{dry_density: 125 pcf, water_content: 11 %}");
  island_soil *ground = &shape->soils[layer];
  *ground = usual_soils[layer];
  ground->dry_density = imperial_number(run, at, "dry_density", QUANTITY_DENSITY,
                                        BETWEEN(500, 3500), ground->dry_density);
  ground->water_content = design_number(run, at, "water_content", QUANTITY_NUMBER,
                                        BETWEEN(0.001, 1.5), ground->water_content);
  ground->friction = design_number(run, at, "friction", QUANTITY_ANGLE, BETWEEN(0, 60), friction);
  ground->cohesion = design_number(run, at, "cohesion", QUANTITY_STRESS, BETWEEN(0, 1e5), 0);
  thermal_soil *thermal = &ground->thermal, composed;
  thermal_soil_compose(&composed, ground->dry_density, ground->water_content);
  read_by_state(run, read_key(in, at, "conductivity"), QUANTITY_CONDUCTIVITY, BETWEEN(0.05, 10),
                thermal->conductivity);
  read_by_state(run, read_key(in, at, "heat_capacity"), QUANTITY_HEAT_CAPACITY, BETWEEN(300, 6000),
                thermal->heat_capacity);
  thermal->latent_heat =
      design_number(run, at, "latent_heat", QUANTITY_HEAT, BETWEEN(100, 4e5), composed.latent_heat);
  thermal->freezing_point = freezing_point;
  if (layer != FILL_ABOVE && island_unit_weight(shape, layer) <= 0)
    reader_fail(in, at ? at : run->analysis, "this soil would float. Give a larger dry_density");
  return at;
}

static void read_shape(job *run, island *shape) {
  static const char *const weights[] = {"paper", "buoyant", NULL};
  node *at = run->analysis;
  const node *slope = read_key(&run->in, at, "side_slope");
  shape->diameter = design_required(run, at, "diameter", QUANTITY_LENGTH, BETWEEN(5, 1e4));
  shape->height = imperial_number(run, at, "height", QUANTITY_LENGTH, BETWEEN(0.1, 100), 20);
  shape->water_depth =
      imperial_number(run, at, "water_depth", QUANTITY_LENGTH, BETWEEN(0.1, 200), 30);
  shape->gradient = slope ? design_gradient(run, slope) : 1.0 / 3;
  shape->loading_depth =
      imperial_number(run, at, "loading_depth", QUANTITY_LENGTH, NOT_NEGATIVE, 10);
  if (shape->loading_depth > shape->water_depth * (1 + 1e-9))
    reader_fail(&run->in, design_place(run, "loading_depth"),
                "the ice would push %.4g m below the water, which is %.4g m deep. Give a smaller "
                "loading_depth",
                shape->loading_depth, shape->water_depth);
  if (shape->gradient < 0.01)
    reader_fail(&run->in, slope, "an island's sides are not so flat. Give at least 1:100");
  shape->water_density =
      imperial_number(run, at, "water_density", QUANTITY_DENSITY, BETWEEN(900, 1300), 64);
  shape->is_buoyant =
      read_choice(&run->in, read_key(&run->in, at, "submerged_weight"), weights, 0) == 1;
}

static void read_silt(job *run, node *at, island_plan *plan) {
  const double thickness =
      imperial_number(run, at, "thickness", QUANTITY_LENGTH, BETWEEN(0, 200), 10);
  const double coefficient =
      imperial_number(run, at, "consolidation", QUANTITY_DIFFUSIVITY, POSITIVE, 1.4);
  const int faces = read_integer(&run->in, read_key(&run->in, at, "drained_faces"), 1, 2, 1);
  const double days = consolidation_time(thickness, coefficient, faces);
  const double age = plan->weather.years * DAYS_PER_YEAR;
  plan->shape.silt_thickness = thickness < 1e-3 ? 0 : thickness;
  plan->consolidation_time = days;
  if (days > age || days > longest_studied_days * (1 + 1e-9))
    reader_warn(&run->in, at ? at : run->analysis,
                "the silt takes %.0f days to consolidate, longer than %s. Drainage cannot be "
                "assumed: until then, pore pressure makes the strength lower than is given here",
                days, days > age ? "the island has stood" : "any that the method was made for");
}

static void read_weather(job *run, double freezing_point, island_weather *weather) {
  reader *in = &run->in;
  node *at = run->analysis, *air = read_key(in, at, "air_temperature");
  double start = read_date(in, read_key(in, at, "start"));
  if (air)
    weather->air = read_climate(in, air, true, &start);
  else
    climate_set_monthly(&weather->air, usual_air);
  if (!air && !node_find(at, "freeze_depth"))
    reader_warn(in, at, "no air_temperature is given, so the normals of Barrow, Alaska are used");
  weather->air.start = isnan(start) ? calendar_day(2000, 10, 1) : start;
  if (!isnan(start))
    node_put(run->memory, at, "start",
             node_create(run->memory, NODE_SCALAR, calendar_text(run->memory, start), at->from));
  const table *series = &weather->air.series;
  if (series->count && (series->rows[0][0] > 31 ||
                        series->rows[series->count - 1][0] + 31 < weather->years * DAYS_PER_YEAR))
    reader_fail(in, air, "the series does not cover the %g years. Lengthen it, or give 'monthly'",
                weather->years);
  weather->snow_factor =
      design_number(run, at, "snow_factor", QUANTITY_NUMBER, (value_range){0, 1, true, false}, 1);
  weather->element_size =
      design_number(run, at, "element_size", QUANTITY_LENGTH, BETWEEN(0.2, 5), 1);
  const char *const keys[] = {"initial_temperature", "sea_temperature"};
  double *const values[] = {&weather->initial_temperature, &weather->sea_temperature};
  for (int k = 0; k < 2; k++) {
    const double usual = from_imperial(run, k ? 28.8 : 29, "degF", QUANTITY_TEMPERATURE);
    const double given = design_number(run, at, keys[k], QUANTITY_TEMPERATURE, BETWEEN(-30, 40),
                                       fmax(usual, freezing_point));
    if (given < freezing_point - 0.05)
      reader_fail(
          in, design_place(run, keys[k]),
          "the method starts from unfrozen ground in open water. Give at least the freezing "
          "point, %.3g °C",
          freezing_point);
    *values[k] = fmax(given, freezing_point);
  }
}

static void read_ice(job *run, island_plan *plan) {
  reader *in = &run->in;
  node *at = read_key(in, run->analysis, "driving_force");
  plan->ice_load = design_number(run, run->analysis, "ice_load", QUANTITY_LINE_LOAD, POSITIVE, NAN);
  plan->driving_force = at && at->kind == NODE_MAP
                            ? design_drag(run, read_key(in, at, "wind"), AIR_DENSITY) +
                                  design_drag(run, read_key(in, at, "current"), SEA_DENSITY)
                            : read_number(in, at, QUANTITY_FORCE, POSITIVE, NAN);
  if (plan->driving_force == 0)
    reader_fail(in, at, "nothing drives the ice. Give a 'wind' or a 'current' above zero");
  if (isnan(plan->ice_load) && isnan(plan->driving_force))
    result_set_text(run->result, "main_output", "strength");
}

talik_status island_prepare(job *run, void **plan, talik_error *error) {
  island_plan *own;
  node *at = run->analysis, *layers[ISLAND_LAYERS];
  NEW(run->memory, own, 1);
  *plan = own;
  own->sheet = sheet_open(run);
  read_shape(run, &own->shape);
  own->freeze_depth =
      design_number(run, at, "freeze_depth", QUANTITY_LENGTH, BETWEEN(0, 1000), NAN);
  own->weather.years = (isnan(own->freeze_depth) ? design_required : design_optional)(
      run, at, "years", QUANTITY_NUMBER, BETWEEN(0.01, 100));
  const double friction = design_number(run, at, "friction", QUANTITY_ANGLE, BETWEEN(1, 60), 35);
  const double freezing_point =
      imperial_number(run, at, "freezing_point", QUANTITY_TEMPERATURE, BETWEEN(-25, 0), 28.8);
  for (island_layer layer = FILL_ABOVE; layer < ISLAND_LAYERS; layer++)
    layers[layer] = read_layer(run, layer, friction, freezing_point, &own->shape);
  read_silt(run, layers[SILT], own);
  read_weather(run, freezing_point, &own->weather);
  read_ice(run, own);
  for (island_layer layer = FILL_ABOVE; layer <= FILL_BELOW; layer++) {
    const island_soil *fill = &own->shape.soils[layer];
    if (fill->cohesion == 0 && own->shape.gradient > tan(fill->friction * RADIANS_PER_DEGREE))
      reader_warn(&run->in, design_place(run, "side_slope"),
                  "the sides are steeper than the fill's friction angle, and would not stand");
  }
  return job_end_reading(run, error);
}
