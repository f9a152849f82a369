#include "command/draw/ruler.h"

#include <math.h>

double round_up(double value) {
  const double power = pow(10, floor(log10(value))), lead = value / power * (1 - 1e-9);
  return power * (lead <= 1 ? 1 : lead <= 2 ? 2 : lead <= 5 ? 5 : 10);
}

void ruler_round(ruler *scale) {
  if (!(scale->low <= scale->high))
    scale->low = scale->high = scale->kind == RULER_LOG;
  const double size = fmax(fabs(scale->low), fabs(scale->high));
  if (scale->high - scale->low <= 1e-7 * size + 1e-100) {
    const double margin = size > 1e-100 && scale->kind != RULER_DATE ? 0.1 * size : 1;
    scale->low -= size > 1e-100 ? margin : 0;
    scale->high += margin;
  }
  if (scale->kind == RULER_LOG) {
    scale->low = 1 / round_up(1 / scale->low);
    scale->high = round_up(scale->high);
  } else if (scale->kind == RULER_LINEAR) {
    const double step = round_up((scale->high - scale->low) / 10);
    scale->low = step * floor(scale->low / step + 1e-6);
    scale->high = step * ceil(scale->high / step - 1e-6);
  }
}

double ruler_share(const ruler *scale, double value) {
  const double share = scale->kind == RULER_LOG
                           ? log(value / scale->low) / log(scale->high / scale->low)
                           : (value - scale->low) / (scale->high - scale->low);
  return scale->is_reversed ? 1 - share : share;
}

const char *number_label(arena *memory, double value, int digits) {
  const double size = fabs(value);
  const bool is_whole = size >= pow(10, digits) - 0.5 && size < 1e7;
  return text_format(memory, is_whole ? "%s%.*f" : "%s%.*g", value < 0 ? "−" : "",
                     is_whole ? 0 : digits, size);
}

static void add_tick(ticks *marks, const ruler *scale, double value, const char *label) {
  const double share = ruler_share(scale, value);
  if (marks->count == MOST_TICKS || !(share >= -1e-6 && share <= 1 + 1e-6))
    return;
  marks->values[marks->count] = value;
  marks->labels[marks->count++] = label;
}

static void add_even_ticks(arena *memory, const ruler *scale, double step, ticks *marks) {
  const double first = ceil(scale->low / step - 1e-6);
  const bool is_plain = step > 0.9e-5 && fmax(fabs(scale->low), fabs(scale->high)) < 1e8;
  const int decimals = is_plain ? (int)fmax(0, -floor(log10(step) + 1e-9)) : 0;
  for (int i = 0; i < MOST_TICKS && (first + i - 1) * step < scale->high; i++) {
    const double value = (first + i) * step;
    add_tick(marks, scale, value,
             is_plain ? text_format(memory, "%s%.*f", value < 0 ? "−" : "", decimals, fabs(value))
                      : number_label(memory, value, 7));
  }
}

static void add_log_ticks(arena *memory, const ruler *scale, double most, ticks *marks) {
  static const double leads[] = {1, 2, 5};
  const double decades = log10(scale->high / scale->low);
  const int stride = (int)fmax(1, fmin(1000, ceil(decades / most)));
  for (int power = (int)floor(log10(scale->low)); power <= log10(scale->high) + 1e-9;
       power += stride)
    for (int k = 0; k < (3 * decades <= most + 2 ? 3 : 1); k++)
      add_tick(marks, scale, leads[k] * pow(10, power),
               number_label(memory, leads[k] * pow(10, power), 6));
}

static void add_month_ticks(arena *memory, const ruler *scale, int stride, ticks *marks) {
  static const char *const names[] = {"Jan", "Feb", "Mar", "Apr", "May", "Jun",
                                      "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"};
  static const int first_days[] = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334};
  for (int i = 0; i < 12 * (scale->high - scale->low + 1); i += stride) {
    const int whole_years = i / 12;
    const double year = floor(scale->low) + whole_years;
    add_tick(marks, scale, year + first_days[i % 12] / 365.0,
             text_format(memory, "%s %.0f", names[i % 12], year));
  }
}

ticks ruler_ticks(arena *memory, const ruler *scale, double most) {
  ticks marks = {0};
  const double least_step = (scale->high - scale->low) / fmax(most, 2), months = 12 * least_step;
  if (!isfinite(least_step) || least_step <= 0)
    return marks;
  if (scale->kind == RULER_NAMES)
    for (int i = 0; i < scale->high; i++)
      add_tick(&marks, scale, i, scale->names[i]);
  else if (scale->kind == RULER_LOG)
    add_log_ticks(memory, scale, fmax(most, 2), &marks);
  else if (scale->kind == RULER_DATE && months <= 6)
    add_month_ticks(memory, scale, months <= 4 ? (int)ceil(months) : 6, &marks);
  else
    add_even_ticks(memory, scale, round_up(least_step), &marks);
  return marks;
}
