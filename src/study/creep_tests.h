/* From a CSV file of constant-stress creep tests to the laws that `frozen-wall` reads. */
#pragma once

#include "io/csv.h"
#include "io/document.h"
#include "io/result.h"

/* Whether the table has a column of stress and one of time. */
bool holds_creep_tests(const csv_table *sheet);

/* Puts one law for each temperature into `entry`, and the coefficients into `report`. */
talik_status creep_tests_fit(const csv_table *sheet, double failure_strain, node *entry,
                             talik_result *report, talik_error *error);
