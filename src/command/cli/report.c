#include "command/cli/figures_module.h"

static talik_status run(invocation *call) {
  return figures_module_run("talik_figures_report", call);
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
