#include "command/pages/report.h"
#include "command/cli/subject.h"
#include "input/formats/file.h"

#include <stdio.h>

static talik_status run(invocation *call) {
  text_buffer page = {.memory = call->memory};
  subject input;
  const char *path;
  TRY(load_subject(call, &input));
  TRY(subject_output(call, &input, ".html", &path));
  if (!text_ends_with(path, ".html") && !text_ends_with(path, ".htm"))
    return FAIL_INPUT(
        &call->error,
        "%s: a report is an HTML file. End its name with .html; a browser prints it as PDF", path);
  TRY(input.result ? report_run(input.result, &page, &call->error)
                   : report_sweep(&input.table, &page, &call->error));
  TRY(file_replace_text(call->memory, path, text_of(&page), &call->error));
  printf("Report: %s\n", path);
  return TALIK_OK;
}

const command report_command = {
    .name = "report",
    .purpose = "Write one HTML page about a result or a sweep",
    .usage = "RESULT.h5|DIR [-o FILE.html] [--only KEY=VALUES]...",
    .help = "  -o, --output FILE  by default the input's name with .html, in this folder\n"
            "  --only KEY=VALUES  only these points of a sweep\n"
            "\n"
            "The page holds its figures, so it can be mailed or printed as it is.\n"
            "\n"
            "Example:\n"
            "  talik report slope.h5 -o slope.html\n",
    .flags = TAKES(FLAG_OUTPUT) | TAKES(FLAG_ONLY),
    .run = run};
