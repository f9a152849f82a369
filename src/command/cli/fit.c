#include "analyses/run/setting.h"
#include "command/cli/cli.h"
#include "command/study/creep_tests.h"
#include "command/study/laboratory.h"
#include "command/study/rate_tests.h"
#include "ground/material/creep.h"
#include "input/formats/file.h"
#include "input/keys/read_creep.h"
#include "input/keys/read_material.h"

/* Reads the material back as a case would, and names what a case must still give. */
static talik_status check_material(invocation *call, const node *entry, talik_result *report) {
  reader in = {.memory = call->memory};
  material laws;
  node *copy = node_copy(call->memory, entry);
  if (!copy)
    return TALIK_OUT_OF_MEMORY;
  read_material(&in, copy, false, false, &laws);
  reader_check_keys(&in, copy);
  TRY(reader_verdict(&in, &call->error));
  for (parameter p = 0; p < PARAMETER_COUNT; p++)
    if (material_lacks(&laws, p))
      result_warn(report, "the material lacks '%s'. Give it with --set, or in the case",
                  parameters[p].key);
  return TALIK_OK;
}

static talik_status fit_material(invocation *call, test_columns *file, node *entry,
                                 talik_result *report) {
  assignment *additions;
  int count;
  TRY(flag_assignments(call, FLAG_SET, &additions, &count));
  TRY(laboratory_fit(file, flag_value(call, FLAG_FIELD), entry, report, &call->error));
  for (int i = 0; i < count; i++)
    TRY(document_set(call->memory, entry, additions[i].key, additions[i].value, &call->error));
  return check_material(call, entry, report);
}

static talik_status fit_creep(invocation *call, test_columns *file, node *entry,
                              talik_result *report) {
  assignment *settings;
  int count;
  double strain = USUAL_FAILURE_STRAIN;
  TRY(flag_assignments(call, FLAG_SET, &settings, &count));
  for (int i = 0; i < count; i++)
    if (!text_equal(settings[i].key, "failure_strain") ||
        units_parse(settings[i].value, QUANTITY_NUMBER, &strain, &call->error) != TALIK_OK ||
        strain <= 0 || strain >= 1)
      return FAIL_INPUT(&call->error,
                        "--set %s=%s: creep tests take only a failure_strain between 0 and 1, "
                        "such as failure_strain=0.06",
                        settings[i].key, settings[i].value);
  TRY(document_set(call->memory, entry, "stress_unit", "kPa", &call->error));
  TRY(document_set(call->memory, entry, "time_unit", "day", &call->error));
  node *laws = node_put(call->memory, entry, "laws",
                        node_create(call->memory, NODE_LIST, NULL, entry->from));
  if (!laws)
    return TALIK_OUT_OF_MEMORY;
  return (holds_rate_tests(file->sheet) ? rate_tests_fit : creep_tests_fit)(file, strain, laws,
                                                                            report, &call->error);
}

static talik_status run(invocation *call) {
  const char *path = output_path(call, ".yaml"), *yaml;
  csv_table sheet;
  talik_result *report;
  TRY(check_new_file(call, path));
  TRY(csv_read(call->memory, call->input, flag_value(call, FLAG_SHEET), &sheet, &call->error));
  TRY(result_create(call->memory, &report));
  if (sheet.caution)
    result_warn(report, "%s", sheet.caution);
  const origin from = {path, path_folder(call->memory, path), 0};
  node *entry = node_create(call->memory, NODE_MAP, NULL, from);
  const char *source = text_format(call->memory, FITTED_SOURCE "%s", path_name(call->input));
  if (!node_put(call->memory, entry, "source",
                node_create(call->memory, NODE_SCALAR, text_valid(call->memory, source), from)))
    return TALIK_OUT_OF_MEMORY;
  const char *field = flag_value(call, FLAG_FIELD);
  const bool is_creep =
      field ? text_equal(field, "creep") : holds_creep_tests(&sheet) || holds_rate_tests(&sheet);
  test_columns file = {&sheet, {.memory = call->memory}};
  const talik_status status = (is_creep ? fit_creep : fit_material)(call, &file, entry, report);
  /* A column in another unit than was thought is often the cause of a refusal. */
  if (status == TALIK_BAD_INPUT && file.understood.length)
    error_set(&call->error, "%s",
              text_format(call->memory, "%s. What was read from %s", call->error.message,
                          test_columns_understood(&file)));
  TRY(status);
  text_add(&report->summary, "  %-13s %s\n", "understood", test_columns_understood(&file));
  TRY(document_emit(call->memory, entry, &yaml));
  TRY(file_replace_text(call->memory, path, yaml, &call->error));
  return print_answer(call, report, path);
}

const command fit_command = {
    .name = "fit",
    .purpose = "Fit a material, a + b (-T)^n, or a creep law to laboratory tests",
    .usage = "TESTS.csv|xlsx [-o MATERIAL.yaml] [--sheet NAME] [--field NAME] [--set KEY=VALUE]... "
             "[--json]",
    .help = "  -o, --output FILE  the material; by default the tests' file's name with .yaml\n"
            "  --sheet NAME       the sheet of a workbook, if several hold numbers\n"
            "  --field NAME       fit only this parameter, whatever its column is called\n"
            "  --set KEY=VALUE    add a key to the material, such as poisson=0.3\n"
            "  --json             print the coefficients and residuals as one JSON object\n"
            "\n"
            "The file has a temperature column and one for each parameter, such as\n"
            "'cohesion (kPa)'. Rows above 0 °C give the thawed values.\n"
            "\n"
            "With columns of stress, time and strain, or of stress and time_to_failure, it holds\n"
            "creep tests; with columns of strain_rate and strength, tests at several rates. The\n"
            "output of both serves as a material's 'creep'. A temperature column gives a law for\n"
            "each. --set failure_strain=0.1 replaces the usual 0.06.\n"
            "\n"
            "Example:\n"
            "  talik fit laboratory.csv --set unit_weight=20 --set poisson=0.27 -o my-clay.yaml\n",
    .flags = TAKES(FLAG_OUTPUT) | TAKES(FLAG_FIELD) | TAKES(FLAG_SET) | TAKES(FLAG_JSON) |
             TAKES(FLAG_SHEET),
    .run = run};
