#include "base/range.h"

bool range_holds(value_range range, double value) {
  return (range.above_low ? value > range.low : value >= range.low) &&
         (range.below_high ? value < range.high : value <= range.high);
}

const char *range_text(arena *memory, value_range range, const char *unit) {
  text_buffer words = {.memory = memory};
  if (isfinite(range.low))
    text_add(&words, "%s %g", range.above_low ? "above" : "at least", range.low);
  if (isfinite(range.high))
    text_add(&words, "%s%s %g", words.length ? " and " : "", range.below_high ? "below" : "at most",
             range.high);
  if (words.length && !text_equal(unit, "1"))
    text_add(&words, " %s", unit);
  return words.length ? text_of(&words) : "finite";
}
