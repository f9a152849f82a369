#include "command/cli/cli.h"
#include "command/cli/signals.h"
#include "input/formats/file.h"

#include <math.h>
#include <stdio.h>

static void on_progress(const talik_progress *progress, void *context) {
  (void)context;
  if (isnan(progress->factor))
    show_progress("%s: step %d", progress->stage, progress->step);
  else
    show_progress("%s: step %d, factor %#.5g", progress->stage, progress->step, progress->factor);
}

static talik_status run(invocation *call) {
  talik_options options = {.profile = flag_value(call, FLAG_PROFILE) != NULL,
                           .factors_only = flag_value(call, FLAG_FACTORS_ONLY) != NULL,
                           .output = output_path(call, ".h5"),
                           .on_progress = on_progress};
  talik_case *input;
  talik_result *result;
  TRY(flag_integer(call, FLAG_THREADS, 1, 4096, &options.threads));
  TRY(load_case(call, &input));
  options.interrupt = signals_catch();
  const talik_status status = talik_run(input, &options, &result, &call->error);
  end_progress();
  TRY(status);
  TRY(own_result(call, result));
  const char *outcome = talik_result_text(result, "outcome"), *path = options.output;
  if (text_equal(outcome, "incomplete") && file_exists(path))
    path = path_with_extension(call->memory, path, ".incomplete.h5");
  TRY(talik_result_write(result, path, &call->error));
  call->is_undecided = text_equal(outcome, "undecided");
  TRY(print_answer(call, result, path));
  if (fflush(stdout) == 0)
    signals_pass_on();
  return TALIK_OK;
}

const command run_command = {
    .name = "run",
    .purpose = "Run a case and write its result",
    .usage = "CASE.yaml [-o RESULT.h5] [--set KEY=VALUE]... [--json] [--threads N]",
    .help = "  -o, --output FILE  the result; by default the case's name with .h5, in this folder\n"
            "  --set KEY=VALUE    change one key of the case, such as materials.soil.cohesion=40\n"
            "  --json             print one JSON object instead of the summary\n"
            "  --threads N        use at most N threads; one run gains from two\n"
            "  --factors-only     skip the state near collapse: no stress or strain is stored\n"
            "  --profile          add the time of each phase to the JSON\n"
            "\n"
            "A result file in place of the case runs its stored case again. Ctrl-C or SIGTERM\n"
            "saves what is done as incomplete, in NAME.incomplete.h5 if a result is there.\n"
            "\n"
            "Example:\n"
            "  talik run slope.yaml --set analysis.integration=3 -o slope.h5\n",
    .flags = TAKES(FLAG_OUTPUT) | TAKES(FLAG_SET) | TAKES(FLAG_JSON) | TAKES(FLAG_THREADS) |
             TAKES(FLAG_PROFILE) | TAKES(FLAG_FACTORS_ONLY),
    .run = run};
