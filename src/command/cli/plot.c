#include "command/cli/figures_module.h"

static talik_status run(invocation *call) {
  return figures_module_run("talik_figures_plot", call);
}

const command plot_command = {
    .name = "plot",
    .purpose = "Draw a result, a sweep, or a case before it is solved",
    .usage = "RESULT.h5|DIR|CASE.yaml [-o FILE.png|svg|pdf] [--field NAME[,NAME]...] [OPTION]...",
    .help =
        "  -o, --output FILE  by default a PNG named after the input, in this folder\n"
        "  --field NAMES      mechanism, plastic_strain, displacement, arrows, deformed, stress,\n"
        "                     temperature, mesh, path, history, ...; 'talik info' lists them all.\n"
        "                     NAME@N is that of the kept step N, and NAME@peak that at the peak.\n"
        "                     For a sweep also any output, such as slip_depth\n"
        "  --whole            show all the ground, not just the part around the mechanism\n"
        "  --window X0:X1,Y0:Y1  show this part, in metres\n"
        "  --exaggerate TIMES stretch the vertical; 1 is true scale\n"
        "  --mesh             draw the elements over the field\n"
        "  --range LOW:HIGH   of the colours, or of a chart's values\n"
        "  --log              put a chart's values on a logarithmic axis\n"
        "  --title TEXT       in place of the case's; '' leaves out the heading\n"
        "  --width PIXELS     across the 169 mm page; by default 2000, which is 300 dpi\n"
        "  --against KEY      the varied key along a sweep's chart\n"
        "  --only KEY=VALUES  only these points of a sweep\n"
        "  --set KEY=VALUE    change one key of a case\n"
        "\n"
        "Example:\n"
        "  talik plot slope.h5 --field plastic_strain -o strain.pdf\n",
    .flags = TAKES(FLAG_OUTPUT) | TAKES(FLAG_FIELD) | TAKES(FLAG_WHOLE) | TAKES(FLAG_EXAGGERATE) |
             TAKES(FLAG_WINDOW) | TAKES(FLAG_MESH) | TAKES(FLAG_RANGE) | TAKES(FLAG_LOG) |
             TAKES(FLAG_TITLE) | TAKES(FLAG_WIDTH) | TAKES(FLAG_AGAINST) | TAKES(FLAG_ONLY) |
             TAKES(FLAG_SET),
    .run = run};
