#include "input/tables/period_means.h"

#include "base/calendar.h"

#include <math.h>

static double month_start(int month) {
  return calendar_day(month / MONTHS_IN_YEAR, month % MONTHS_IN_YEAR + 1, 1);
}

static double month_length(int month) {
  return month % MONTHS_IN_YEAR == MONTHS_IN_YEAR - 1 ? 31
                                                      : month_start(month + 1) - month_start(month);
}

double month_middle(int month) {
  return month_start(month) + month_length(month) / 2;
}

talik_status means_add_seasons(arena *memory, const table *yearly, const double *seasons,
                               table *monthly) {
  const int first = (int)yearly->rows[0][0], last = (int)yearly->rows[yearly->count - 1][0];
  *monthly = (table){0};
  NEW(memory, monthly->rows, MONTHS_IN_YEAR * (last - first + 1));
  for (int year = first; year <= last; year++) {
    const int january = MONTHS_IN_YEAR * year;
    double sum = 0, days = 0;
    for (int m = 0; m < MONTHS_IN_YEAR; m++) {
      sum += month_length(january + m) * seasons[m];
      days += month_length(january + m);
    }
    for (int m = 0; m < MONTHS_IN_YEAR; m++) {
      monthly->rows[monthly->count][0] = january + m;
      monthly->rows[monthly->count++][1] = table_at(yearly, year) + seasons[m] - sum / days;
    }
  }
  return TALIK_OK;
}

/* Over a month of length L, a line through the mid-month values x has the mean
 * x + Σ (x' − x) L / (8 d), where a neighbour's value x' lies d days away. Each sweep of
 * Gauss–Seidel cuts the error to a third or less. */
static void keep_means(const table *means, table *middles, const double *lengths) {
  enum { SWEEPS = 34 };
  double(*x)[2] = middles->rows;
  for (int sweep = 0; sweep < SWEEPS; sweep++)
    for (int i = 0; i < middles->count; i++) {
      double sum = means->rows[i][1], share = 1;
      for (int k = i ? i - 1 : 1; k <= i + 1 && k < middles->count; k += 2) {
        const double weight = lengths[i] / (8 * fabs(x[k][0] - x[i][0]));
        sum -= weight * x[k][1];
        share -= weight;
      }
      x[i][1] = sum / share;
    }
}

talik_status means_to_curve(arena *memory, const table *monthly, bool keeps_means, table *curve) {
  const int first = (int)monthly->rows[0][0], last = (int)monthly->rows[monthly->count - 1][0];
  const int count = last - first + 1;
  table means = {.count = count};
  double *lengths;
  NEW(memory, means.rows, count);
  NEW(memory, lengths, count);
  NEW(memory, curve->rows, count + 2);
  table middles = {.count = count, .rows = curve->rows + 1};
  for (int i = 0; i < count; i++) {
    lengths[i] = month_length(first + i);
    middles.rows[i][0] = month_middle(first + i);
    middles.rows[i][1] = means.rows[i][1] = table_at(monthly, first + i);
  }
  if (keeps_means)
    keep_means(&means, &middles, lengths);
  curve->count = count + 2;
  curve->rows[0][0] = month_start(first);
  curve->rows[0][1] = middles.rows[0][1];
  curve->rows[count + 1][0] = month_start(last) + month_length(last);
  curve->rows[count + 1][1] = middles.rows[count - 1][1];
  return TALIK_OK;
}
