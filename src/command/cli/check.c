#include "command/cli/cli.h"
#include "input/formats/result.h"

#include <stdio.h>

static talik_status run(invocation *call) {
  talik_case *input;
  talik_result *result;
  TRY(load_case(call, &input));
  TRY(talik_check(input, NULL, &result, &call->error));
  TRY(own_result(call, result));
  print_warnings_before_summary(result);
  printf("%s is ready to run: %s", call->input, talik_result_text(result, "analysis"));
  if (talik_result_number(result, "elements") > 0)
    printf(", %.0f elements", talik_result_number(result, "elements"));
  printf(", %d warning%s.\n", result->warning_count, result->warning_count == 1 ? "" : "s");
  fputs(talik_result_summary(result), stdout);
  return TALIK_OK;
}

const command check_command = {.name = "check",
                               .purpose = "Report all of a case's problems, without solving it",
                               .usage = "CASE.yaml [--set KEY=VALUE]...",
                               .help = "  --set KEY=VALUE  change one key of the case\n"
                                       "\n"
                                       "Example:\n"
                                       "  talik check case.yaml\n",
                               .flags = TAKES(FLAG_SET),
                               .run = run};
