/* What a run says about the time for which its strengths hold. */
#pragma once

#include "input/keys/job.h"
#include "solvers/fem/model.h"

/* Days. A million years is beyond any design, and keeps the powers of time finite. */
#define DURATIONS ((value_range){0, 1e6 * DAYS_PER_YEAR, true, false})

/* Refuses a creep law that depends on a temperature which the case does not give. */
void life_check_temperature(job *run, const site *ground);

/* Gives each material the life, in days. */
void life_apply(job *run, site *ground, double life);

/* Someone who writes 'duration: 50' may mean years. */
void life_note_bare_number(job *run, const node *at, double duration);

/* For a run with a duration: warns of each frozen material that has no creep law, and gives whether
 * any has one. `consequence` says what becomes of such a material. `body` may be NULL. */
bool life_check_laws(job *run, const site *ground, const model *body, double duration,
                     const char *consequence);

/* Warns where a creep law sets a strength above its `highest_stress`. `body` may be NULL. */
void life_check_stresses(job *run, const site *ground, const model *body);

/* For a run without a duration: says which frozen strengths hold only for a short time. */
void life_note_short_term(job *run, const site *ground, const model *body);

/* How the material's strength was tested, such as "tests of 10 minutes", or NULL. */
const char *life_tests_text(arena *memory, const material *laws);
