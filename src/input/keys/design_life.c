#include "input/keys/design_life.h"

#include "base/calendar.h"

/* A law is trusted without comment up to this multiple of its longest test. */
static const double trusted_stretch = 10;

void life_check_temperature(job *run, const site *ground) {
  for (int m = 0; m < ground->material_count && !node_find(run->root, "temperature"); m++) {
    const material *laws = &ground->materials[m].laws;
    if (material_creep_varies(laws) && !material_needs_temperature(laws))
      reader_fail(&run->in, NULL,
                  "%s: the creep law depends on temperature, but the case gives none. Add a line "
                  "such as 'temperature: -2'",
                  laws->creep.place);
  }
}

void life_apply(job *run, site *ground, double life) {
  life_check_temperature(run, ground);
  for (int m = 0; m < ground->material_count; m++)
    ground->materials[m].laws.life = life;
}

void life_note_bare_number(job *run, const node *at, double duration) {
  double number;
  if (text_is_number(at->text, &number))
    reader_note(&run->in, at, "a plain number is in days, so this is %s",
                duration_text(run->memory, duration));
}

static bool has_frozen_ground(const site *ground, const model *body, int index) {
  const material *laws = &ground->materials[index].laws;
  if (!body)
    return ground->temperature.kind != TEMPERATURE_UNIFORM ||
           material_can_creep(laws, ground->temperature.uniform);
  for (int i = 0; i < model_point_count(body); i++)
    if (body->material_of[i / body->rule.count] == index &&
        (!body->temperature || material_can_creep(laws, body->temperature[i])))
      return true;
  return false;
}

static void warn_of_short_tests(job *run, const site_material *entry, double duration) {
  const creep_laws *creep = &entry->laws.creep;
  double longest = NAN;
  for (int i = 0; i < creep->count; i++)
    longest = fmin(longest, creep->laws[i].longest_test);
  if (duration > trusted_stretch * longest)
    result_warn(run->result,
                "%s: the duration is over ten times as long as the tests behind the creep law, "
                "which ran for %s. Take the answer as a first estimate",
                entry->place, duration_text(run->memory, longest));
}

bool life_check_laws(job *run, const site *ground, const model *body, double duration,
                     const char *consequence) {
  const bool has_temperature = node_find(run->root, "temperature") != NULL;
  bool has_frozen = false, creeps = false, is_warned = false;
  for (int m = 0; m < ground->material_count; m++) {
    const site_material *entry = &ground->materials[m];
    if (!has_frozen_ground(ground, body, m))
      continue;
    has_frozen = true;
    creeps = creeps || entry->laws.creep.count > 0;
    warn_of_short_tests(run, entry, duration);
    if (entry->laws.creep.count == 0 && !entry->laws.is_creep_free &&
        (has_temperature || entry->laws.tests.is_short)) {
      job_caution(run,
                  "%s: this frozen material has no creep law, so the duration has no effect on it: "
                  "%s. Give one under 'creep', or 'creep: none' for rock",
                  entry->place, consequence);
      is_warned = true;
    }
  }
  if (!creeps && !is_warned)
    result_warn(run->result, "%s: the duration has no effect, since %s",
                node_place(run->memory, node_find(run->analysis, "duration")
                                            ? node_find(run->analysis, "duration")
                                            : run->analysis),
                has_frozen
                    ? "no frozen material has a creep law"
                    : "no ground is below its freezing point, and thawed ground does not creep");
  return creeps;
}

/* Whether creep sets a strength above the highest stress of its tests, at this temperature. */
static bool passes_tests(arena *scratch, const material *laws, double temperature, double highest) {
  material brief = *laws;
  soil lasting, at_once;
  talik_error ignored;
  brief.life = 0;
  return material_at(scratch, laws, temperature, &lasting, &ignored) == TALIK_OK &&
         unconfined_strength_of(&lasting) > highest &&
         material_at(scratch, &brief, temperature, &at_once, &ignored) == TALIK_OK &&
         !(at_once.cohesion <= lasting.cohesion);
}

void life_check_stresses(job *run, const site *ground, const model *body) {
  for (int m = 0; m < ground->material_count; m++) {
    const material *laws = &ground->materials[m].laws;
    double highest = NAN;
    for (int i = 0; i < laws->creep.count; i++)
      highest = fmax(highest, laws->creep.laws[i].highest_stress);
    if (isnan(highest))
      continue;
    bool is_untested =
        !body && passes_tests(run->memory, laws, ground->temperature.uniform, highest);
    for (int i = 0; body && i < model_point_count(body) && !is_untested; i++)
      is_untested =
          body->material_of[i / body->rule.count] == m &&
          passes_tests(run->memory, laws, body->temperature ? body->temperature[i] : NAN, highest);
    if (is_untested)
      result_warn(run->result,
                  "%s: for so short a time the creep law gives a strength above every stress that "
                  "was tested, of which the highest was %.4g kPa",
                  ground->materials[m].place, highest);
  }
}

const char *life_tests_text(arena *memory, const material *laws) {
  const strength_tests *tests = &laws->tests;
  if (tests->rates[1] > tests->rates[0])
    return text_format(memory, "tests at strain rates of %.3g to %.3g per second", tests->rates[0],
                       tests->rates[1]);
  if (tests->rates[0] > 0)
    return text_format(memory, "tests at a strain rate of %.3g per second", tests->rates[0]);
  if (tests->duration > 0)
    return text_format(memory, "tests of %s", duration_text(memory, tests->duration));
  return tests->is_short ? "short laboratory tests" : NULL;
}

void life_note_short_term(job *run, const site *ground, const model *body) {
  for (int m = 0; m < ground->material_count; m++) {
    const site_material *entry = &ground->materials[m];
    const char *tests = life_tests_text(run->memory, &entry->laws);
    if ((!tests && entry->laws.creep.count == 0) || !has_frozen_ground(ground, body, m))
      continue;
    result_set_text(run->result, "strength_term", "short");
    job_say(run, "short term",
            "the strength of '%s' is %s%s. Frozen ground creeps, and is far weaker under a lasting "
            "load: for a design life, give %sanalysis.duration",
            entry->surface, tests ? "from " : "that for a short load", tests ? tests : "",
            entry->laws.creep.count ? "" : "it a 'creep' law, and ");
  }
}
