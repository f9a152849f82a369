#include "input/keys/read_thermal.h"

#include "input/formats/short_form.h"

/* One value, or {frozen: a, thawed: b}. */
static void read_phases(reader *in, node *at, quantity kind, double values[2]) {
  static const char *const keys[] = {[FROZEN] = "frozen", [THAWED] = "thawed"};
  short_form_expand(in->memory, at, "|frozen|thawed|");
  for (int phase = FROZEN; at && phase <= THAWED; phase++)
    values[phase] = read_number(in, at->kind == NODE_MAP ? read_required(in, at, keys[phase]) : at,
                                kind, (value_range){1e-6, 1e9, false, false}, 1);
}

/* A formula is sampled ever more densely towards the freezing point, where it changes fastest. */
static void tabulate_unfrozen(reader *in, const node *at, const law *unfrozen, material *laws) {
  enum { SAMPLES = 24 };
  table *curve = &laws->thermal.unfrozen;
  *curve = unfrozen->points;
  if (unfrozen->kind == LAW_FORMULA || unfrozen->kind == LAW_CONSTANT)
    curve->rows = arena_array(in->memory, SAMPLES, sizeof *curve->rows);
  for (; unfrozen->kind != LAW_TABLE && curve->rows && curve->count < SAMPLES; curve->count++) {
    double *row = curve->rows[curve->count];
    row[0] =
        laws->freezing_point - 60 * pow(FREEZING_INTERVAL / 60, curve->count / (SAMPLES - 1.0));
    row[1] = material_law_at(laws, unfrozen, row[0]);
    row[1] = row[1] > 1 && unfrozen->kind == LAW_FORMULA ? 1 : row[1];
  }
  for (int r = 0; curve->rows && r < curve->count; r++)
    if (!(curve->rows[r][1] >= (r ? curve->rows[r - 1][1] : 0) && curve->rows[r][1] <= 1)) {
      reader_fail(in, at,
                  "the share of liquid water is %g at %g °C. It must lie from 0 to 1 and rise "
                  "with the temperature",
                  curve->rows[r][1], curve->rows[r][0]);
      return;
    }
}

void read_thermal(reader *in, node *at, const law *unfrozen, material *laws) {
  thermal_soil *ground = &laws->thermal;
  const node *own_point = read_key(in, at, "freezing_point");
  const double point =
      read_number(in, own_point, QUANTITY_TEMPERATURE, BETWEEN(-100, 10), laws->freezing_point);
  if (node_find(at->parent, "freezing_point") && point != laws->freezing_point)
    reader_fail(in, own_point, "the material gives another freezing point, %g °C. Keep one",
                laws->freezing_point);
  ground->freezing_point = laws->freezing_point = point;
  const bool is_composed = node_find(at, "dry_density") || node_find(at, "water_content");
  __typeof__(read_key) *const part = is_composed ? read_required : read_key;
  __typeof__(read_key) *const derived = is_composed ? read_key : read_required;
  const double density =
      read_number(in, part(in, at, "dry_density"), QUANTITY_DENSITY, BETWEEN(20, 5000), 0);
  thermal_soil_compose(
      ground, density,
      read_number(in, part(in, at, "water_content"), QUANTITY_NUMBER, BETWEEN(0, 20), 0));
  read_phases(in, read_required(in, at, "conductivity"), QUANTITY_CONDUCTIVITY,
              ground->conductivity);
  read_phases(in, derived(in, at, "heat_capacity"), QUANTITY_HEAT_CAPACITY, ground->heat_capacity);
  ground->latent_heat = read_number(in, derived(in, at, "latent_heat"), QUANTITY_HEAT,
                                    BETWEEN(0, 1e12), ground->latent_heat);
  if (ground->latent_heat > 335000)
    reader_warn(in, at,
                "a latent heat of %g kJ/m³ is more than pure water has. Is it in J/m³, or the "
                "water content in per cent?",
                ground->latent_heat);
  if (ground->heat_capacity[THAWED] > 2e4)
    reader_warn(in, at,
                "a heat capacity of %g kJ/(m³ K) is more than any soil has. Is it in J/(m³ K)?",
                ground->heat_capacity[THAWED]);
  tabulate_unfrozen(in, node_find(at, "unfrozen_water"), unfrozen, laws);
  laws->has_thermal = true;
}
