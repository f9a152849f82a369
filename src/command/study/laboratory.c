#include "command/study/laboratory.h"

#include "analyses/run/setting.h"
#include "ground/material/fit.h"
#include "ground/material/material.h"
#include "input/keys/read_material.h"
#include "input/tables/table_temperatures.h"

typedef struct {
  test_columns *file;
  const double *temperatures; /* [row] */
  node *entry;
  talik_result *report;
  double coldest, warmest; /* the range that every fitted column covers */
} fitting;

typedef struct {
  int count, thawed_count;
  double *temperatures, *values, thawed_sum;
} readings;

static talik_status gather(const fitting *job, parameter which, int column, readings *found,
                           talik_error *error) {
  arena *memory = job->report->memory;
  const csv_table *sheet = job->file->sheet;
  double *values;
  int distinct = 0;
  TRY(test_column_read(job->file, column, parameters[which].kind, parameters[which].key, &values,
                       NULL, error));
  NEW(memory, found->temperatures, sheet->row_count);
  NEW(memory, found->values, sheet->row_count);
  for (int r = 0; r < sheet->row_count; r++) {
    const double temperature = job->temperatures[r];
    const char *place = text_format(memory, "%s:%d", sheet->source, sheet->rows[r].line);
    if (isnan(values[r]))
      continue;
    if (!range_holds(ABOVE_ABSOLUTE_ZERO, temperature))
      return FAIL_INPUT(error, "%s: the temperature is missing or impossible. Fill it in", place);
    TRY(error_place(parameter_check(memory, &parameters[which], values[r], error), error, place));
    if (temperature > 0) {
      found->thawed_sum += values[r];
      found->thawed_count++;
      continue;
    }
    bool is_new = distinct < 3;
    for (int i = 0; is_new && i < found->count; i++)
      is_new = found->temperatures[i] != temperature;
    distinct += is_new;
    found->temperatures[found->count] = temperature;
    found->values[found->count++] = values[r];
  }
  if (distinct < 3)
    return FAIL_INPUT(error,
                      "%s: %s is given at %d temperatures of 0 °C or below, and the law needs "
                      "three. Add tests, or write the values as a table",
                      sheet->source, parameters[which].key, distinct);
  return TALIK_OK;
}

static void put_text(const fitting *job, node *map, const char *key, const char *text) {
  arena *memory = job->report->memory;
  node_put(memory, map, key, node_create(memory, NODE_SCALAR, text, job->entry->from));
}

static void report_fit(const fitting *job, parameter which, const readings *found,
                       const power_law *fit, const char *law_text) {
  talik_result *report = job->report;
  const char *key = parameters[which].key, *unit = quantity_unit(parameters[which].kind);
  double squares = 0, largest = 0;
  text_add(&report->summary, "%s = %s%s%s\n  %8s %12s %12s %12s\n", key, law_text,
           text_equal(unit, "1") ? "" : " ", text_equal(unit, "1") ? "" : unit, "T, degC",
           "measured", "fitted", "residual");
  for (int i = 0; i < found->count; i++) {
    const double fitted = power_law_at(fit, found->temperatures[i]);
    const double residual = found->values[i] - fitted;
    squares += residual * residual;
    largest = fmax(largest, fabs(residual));
    text_add(&report->summary, "  %8.4g %12.6g %12.6g %12.3g\n", found->temperatures[i],
             found->values[i], fitted, fabs(residual) < 1e-9 * fabs(fitted) ? 0 : residual);
  }
  const struct {
    const char *name;
    double value;
  } figures[] = {{"a", fit->a},
                 {"b", fit->b},
                 {"n", fit->n},
                 {"rms_residual", sqrt(squares / found->count)},
                 {"largest_residual", largest}};
  for (int i = 0; i < COUNT_OF(figures); i++)
    result_set_number(report, text_format(report->memory, "%s.%s", key, figures[i].name),
                      figures[i].value);
  text_add(&report->summary, "  root mean square of the residuals: %.3g\n", figures[3].value);
  if (fit->at_bound)
    result_warn(report, "%s: the points do not follow this law well. Consider a table", key);
  if (found->count == 3)
    result_warn(report, "%s: three points fix the law, so the residuals say nothing", key);
}

static talik_status fit_column(fitting *job, parameter which, int column, talik_error *error) {
  arena *memory = job->report->memory;
  readings found = {0};
  power_law fit;
  TRY(gather(job, which, column, &found, error));
  TRY(fit_power_law(memory, found.count, found.temperatures, found.values, &fit));
  const char *law_text = fit.b == 0 ? text_format(memory, "%.7g", fit.a)
                                    : text_format(memory, "%.7g %c %.7g*(-T)^%.7g", fit.a,
                                                  fit.b < 0 ? '-' : '+', fabs(fit.b), fit.n);
  put_text(job, job->entry, parameters[which].key, law_text);
  report_fit(job, which, &found, &fit, law_text);
  double coldest = 0, warmest = -INFINITY;
  for (int i = 0; i < found.count; i++) {
    coldest = fmin(coldest, found.temperatures[i]);
    warmest = fmax(warmest, found.temperatures[i]);
  }
  job->coldest = fmax(job->coldest, coldest);
  job->warmest = fmin(job->warmest, warmest);
  if (found.thawed_count == 0)
    return TALIK_OK;
  return document_set(memory, job->entry, text_format(memory, "thawed.%s", parameters[which].key),
                      text_format(memory, "%.7g", found.thawed_sum / found.thawed_count), error);
}

static talik_status find_columns(const csv_table *sheet, const char *field, arena *memory,
                                 int columns[PARAMETER_COUNT], int *temperature,
                                 talik_error *error) {
  const char *names[PARAMETER_COUNT + 1] = {0};
  const csv_role warmth = GROUND_TEMPERATURE_ROLE;
  bool any = false;
  TRY(csv_find_only(memory, sheet, &warmth, temperature, error));
  for (parameter p = 0; p < PARAMETER_COUNT; p++) {
    const csv_role role = {.kind = parameters[p].kind,
                           .names = parameter_columns(memory, parameters[p].key)};
    names[p] = parameters[p].key;
    columns[p] = -1;
    if (field && !text_equal(field, names[p]))
      continue;
    TRY(csv_find_only(memory, sheet, &role, &columns[p], error));
    if (field && !sheet->header_line && sheet->column_count == 2)
      *temperature = 0;
    if (*temperature < 0)
      *temperature = csv_left_over(sheet, &warmth, columns[p]);
    if (field && columns[p] < 0 && *temperature >= 0 && sheet->column_count == 2 &&
        !csv_names_another(&sheet->headings[1 - *temperature], &role))
      columns[p] = 1 - *temperature;
    if ((field || columns[p] >= 0) && (columns[p] < 0 || *temperature < 0))
      return FAIL_INPUT(error,
                        "%s: no column is named '%s'. %s. If one of them holds it, name it so",
                        csv_place(memory, sheet), *temperature < 0 ? "temperature" : names[p],
                        csv_candidates(memory, sheet, NULL));
    any |= columns[p] >= 0;
  }
  if (!any)
    return FAIL_INPUT(error, "%s: %s. %s", field ? field : sheet->source,
                      field ? "--field names no parameter"
                            : "no column is named after a parameter. Name one, or give --field",
                      text_suggest(memory, field ? field : "?", names));
  return TALIK_OK;
}

talik_status laboratory_fit(test_columns *file, const char *field, node *entry,
                            talik_result *report, talik_error *error) {
  arena *memory = report->memory;
  const csv_table *sheet = file->sheet;
  int columns[PARAMETER_COUNT], temperature;
  double *temperatures;
  TRY(find_columns(sheet, field, memory, columns, &temperature, error));
  TRY(test_column_read(file, temperature, QUANTITY_TEMPERATURE, "temperature", &temperatures, NULL,
                       error));
  fitting job = {file, temperatures, entry, report, -INFINITY, INFINITY};
  for (int c = 0; c < sheet->column_count; c++) {
    parameter p = 0;
    while (p < PARAMETER_COUNT && columns[p] != c)
      p++;
    if (p < PARAMETER_COUNT)
      TRY(fit_column(&job, p, c, error));
    else if (c != temperature && !field && *sheet->headings[c].name)
      result_warn(report, "%s: the column '%s' names no parameter and is left out", sheet->source,
                  sheet->headings[c].name);
  }
  if (job.coldest > job.warmest)
    return FAIL_INPUT(error,
                      "%s: the columns share no range of temperature. Fit them one by one "
                      "with --field",
                      sheet->source);
  return document_set(memory, entry, "range",
                      text_format(memory, "[%.10g, %.10g]", job.coldest, job.warmest), error);
}
