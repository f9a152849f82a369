#include "solvers/heat/climate.h"

#include "base/units.h"

/* A month's mean of the line is ⅛, ¾ and ⅛ of three mid-month values. Joining the means themselves
 * would cut off the summer, and with it a good part of a cold site's thaw. */
void climate_set_monthly(climate *weather, const double means[MONTHS]) {
  double *mid = weather->mid_month;
  weather->kind = CLIMATE_MONTHLY;
  for (int m = 0; m < MONTHS; m++)
    mid[m] = means[m];
  for (int i = 0; i < 40 * MONTHS; i++)
    mid[i % MONTHS] =
        (8 * means[i % MONTHS] - mid[(i + 1) % MONTHS] - mid[(i + MONTHS - 1) % MONTHS]) / 6;
}

static double series_at(const table *series, double day) {
  return table_at(series, day < 0 ? day - DAYS_PER_YEAR * floor(day / DAYS_PER_YEAR) : day);
}

/* From 0 to 12, where a month's start is `offset` before a whole number. */
static double month_of(const climate *weather, double day, double offset) {
  const double years = (weather->start + day) / DAYS_PER_YEAR - offset / MONTHS;
  return MONTHS * (years - floor(years));
}

static double air_at(const climate *weather, double day) {
  double air = weather->constant;
  if (weather->kind == CLIMATE_SERIES)
    air = series_at(&weather->series, day);
  if (weather->kind == CLIMATE_MONTHLY) {
    const double months = month_of(weather, day, 0.5), share = months - floor(months);
    air = (1 - share) * weather->mid_month[(int)months % MONTHS] +
          share * weather->mid_month[((int)months + 1) % MONTHS];
  }
  return air + weather->warming * fmax(day, 0) / DAYS_PER_YEAR;
}

static double snow_depth_at(const climate *weather, double day, double air) {
  const snow_cover *snow = &weather->snow;
  if (snow->kind == CLIMATE_SERIES) {
    const double trace = 0.02; /* m. A gauge reads as much over bare ground, or between patches. */
    const double depth = series_at(&snow->series, day);
    return air > 0 && depth < trace ? 0 : snow->scale * depth;
  }
  if (snow->kind == CLIMATE_MONTHLY)
    return snow->scale * snow->monthly[(int)month_of(weather, day, 0) % MONTHS];
  return air < 0 || weather->kind == CLIMATE_CONSTANT ? snow->scale * snow->constant : 0;
}

weather_state climate_over(const climate *weather, double from, double to) {
  const table *series = &weather->series;
  double spacing = 1;
  weather_state sum = {0};
  if (series->count > 1)
    spacing = fmin(1, (series->rows[series->count - 1][0] - series->rows[0][0]) / series->count);
  const int samples = (int)fmin(1 + (to - from) / spacing, 1e4);
  for (int i = 0; i < samples; i++) {
    const double day = weather->elapsed + from + (i + 0.5) * (to - from) / samples;
    const double air = air_at(weather, day), depth = snow_depth_at(weather, day, air);
    const double n = air < 0 ? weather->n_freezing : weather->n_thawing;
    const double bare = n > 0 ? n * air : air;
    sum.air += air;
    sum.surface += depth > 0 ? fmin(bare, 0) : bare;
    sum.resistance += depth > 0 ? depth / weather->snow.conductivity : 0;
  }
  return (weather_state){sum.air / samples, sum.surface / samples, sum.resistance / samples};
}

double snow_deepest(const snow_cover *snow) {
  double deepest = snow->constant;
  for (int m = 0; m < MONTHS; m++)
    deepest = fmax(deepest, snow->monthly[m]);
  for (int r = 0; r < snow->series.count; r++)
    deepest = fmax(deepest, snow->series.rows[r][1]);
  return snow->scale * deepest;
}

double snow_conductivity(double density) {
  const double rho = density / 1000;
  return rho < 0.156 ? 0.023 + 0.234 * rho : 0.138 - 1.01 * rho + 3.233 * rho * rho;
}
