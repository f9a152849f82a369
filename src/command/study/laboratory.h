/* From a CSV file of laboratory tests to a material. */
#pragma once

#include "command/study/test_columns.h"
#include "input/formats/csv.h"
#include "input/formats/document.h"
#include "input/formats/result.h"

/* Fits a + b (−T)^n to each column that is named after a parameter, or to the one other column as
 * `field`. Puts the laws into `entry`, and the coefficients and residuals into `report`. */
talik_status laboratory_fit(test_columns *file, const char *field, node *entry,
                            talik_result *report, talik_error *error);
