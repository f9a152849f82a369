#include "input/formats/requirement.h"

const char *requirement_words(arena *memory, const char *verdict, double required,
                              const char *first_date_below) {
  if (text_equal(verdict, REQUIREMENT_MET))
    return text_format(memory, "meets the required %g", required);
  if (text_equal(verdict, REQUIREMENT_MARGINAL))
    return text_format(memory, "above the required %g, but by less than its error", required);
  if (text_equal(verdict, REQUIREMENT_UNREFINED))
    return text_format(memory, "above the required %g, but on an unrefined mesh", required);
  if (text_equal(verdict, REQUIREMENT_MISSED))
    return text_format(memory, "FAILS the required %g, first on %s", required, first_date_below);
  return text_equal(verdict, REQUIREMENT_UNDECIDED)
             ? text_format(memory, "not known to meet the required %g", required)
             : NULL;
}
