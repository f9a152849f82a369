/* Formulas that can be evaluated, but may not say what their writer meant. */
#pragma once

#include "ground/material/material.h"
#include "input/formats/reader.h"

typedef struct {
  const node *at;
  law given;
  quantity kind;
} typed_formula;

/* The material must have been read to its end, since the formula is tried out. */
void check_formula(reader *in, const material *laws, const typed_formula *typed);
