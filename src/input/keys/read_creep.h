/* A creep law: its keys, {laws: [...]} by temperature, or the file from `talik fit`. */
#pragma once

#include "ground/material/creep_laws.h"
#include "input/formats/reader.h"

/* How the `source` of a file from `talik fit` starts. */
#define FITTED_SOURCE "Fitted to "

/* Writes a file's laws into the case, so that the result needs no other file. Gives NULL if there
 * is no law, or it is `none`. */
node *read_creep_source(reader *in, node *at);

/* The key `coefficient` if it holds a law of temperature and not a number, or NULL. */
node *creep_coefficient_law(const node *at);

typedef struct {
  const node *method; /* overrules the law's own; may be NULL */
  /* A material's law must name its units, and its coefficient may be a law of temperature, which
   * is then read as 1. A wall's own law is by default in kPa and days. */
  bool is_material;
} creep_form;

/* `at` is from read_creep_source. */
creep_laws read_creep(reader *in, node *at, creep_form form);
