#include "cli/cli.h"

#include <math.h>

static void on_progress(const talik_progress *progress, void *context) {
  (void)context;
  if (isnan(progress->factor))
    show_progress("%s: step %d", progress->stage, progress->step);
  else
    show_progress("%s: step %d, factor %#.5g", progress->stage, progress->step, progress->factor);
}

static talik_status run(invocation *call) {
  talik_options options = {.profile = flag_value(call, FLAG_PROFILE) != NULL,
                           .output = output_path(call, ".h5"),
                           .on_progress = on_progress};
  talik_case *input;
  talik_result *result;
  TRY(flag_integer(call, FLAG_THREADS, 1, 4096, &options.threads));
  TRY(load_case(call, &input));
  const talik_status status = talik_run(input, &options, &result, &call->error);
  end_progress();
  TRY(status);
  TRY(own_result(call, result));
  TRY(talik_result_write(result, options.output, &call->error));
  call->is_undecided = text_equal(talik_result_text(result, "outcome"), "undecided");
  return print_answer(call, result, options.output);
}

const command run_command = {
    .name = "run",
    .purpose = "Run a case and write its result",
    .usage = "CASE.yaml [-o RESULT.h5] [--set KEY=VALUE]... [--json] [--threads N]",
    .help = "  -o, --output FILE  the result; by default the case's name with .h5, in this folder\n"
            "  --set KEY=VALUE    change one key of the case, such as materials.soil.cohesion=40\n"
            "  --json             print one JSON object instead of the summary\n"
            "  --threads N        use at most N threads; one run gains from two\n"
            "  --profile          add the time of each phase to the JSON\n"
            "\n"
            "A result file in place of the case runs its stored case again.\n"
            "\n"
            "Example:\n"
            "  talik run slope.yaml --set analysis.integration=3 -o slope.h5\n",
    .flags = TAKES(FLAG_OUTPUT) | TAKES(FLAG_SET) | TAKES(FLAG_JSON) | TAKES(FLAG_THREADS) |
             TAKES(FLAG_PROFILE),
    .run = run};
