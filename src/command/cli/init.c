#include "command/cli/cli.h"
#include "input/formats/file.h"

#include <stdio.h>

static const char starting_case[] =
    "# A talik case. Run it with: talik run CASE.yaml\n"
    "# Plain numbers are in m, kPa, kN/m³, degrees and °C. Any value may carry its own unit.\n"
    "title: My slope\n"
    "\n"
    "geometry:\n"
    "  # The ground's surface as [x, y] points, or the name of a CSV file of them.\n"
    "  surface: [[0, 40], [35, 40], [45, 30], [75, 30]]\n"
    "  base: 15                         # the level of firm ground\n"
    "  layers:                          # from the top down; the last reaches the base\n"
    "    - {name: fill, bottom: [[0, 37], [38, 37]]}\n"
    "    - {name: clay}\n"
    "\n"
    "materials:                         # one for each layer\n"
    "  fill: {unit_weight: 19, young: 30 MPa, poisson: 0.3, cohesion: 15, friction: 32}\n"
    "  clay: beiyin-clay                # from the library: see 'talik materials'\n"
    "\n"
    "temperature: -2                    # or {profile: [[0, 4], [1.5, 0], [6, -3]]}, by depth\n"
    "\n"
    "# water_table: [[0, 36], [45, 30], [75, 30]]\n"
    "# surcharges: [{from: 25, to: 33, pressure: 20}]\n"
    "# seismic: {kh: 0.15}\n"
    "\n"
    "analysis:\n"
    "  type: strength-reduction         # or limit-load, gravity-stepping or creep\n"
    "  # duration: 50 years             # the design life; frozen ground needs a creep law\n"
    "  accuracy: 0.01                   # refine the mesh until the factor is this close\n";

static talik_status run(invocation *call) {
  const char *path = call->input ? call->input : flag_value(call, FLAG_OUTPUT);
  path = path ? path : "case.yaml";
  if (file_exists(path))
    return FAIL_INPUT(&call->error, "%s: the file exists. Name a new one", path);
  TRY(file_replace_text(call->memory, path, starting_case, &call->error));
  printf("Wrote %s. Edit it, then: talik run %s\n", path, path);
  return TALIK_OK;
}

const command init_command = {
    .name = "init",
    .purpose = "Write a commented case to start from",
    .usage = "[CASE.yaml]",
    .help = "  -o, --output FILE  the same as naming the case; by default case.yaml\n"
            "\n"
            "Example:\n"
            "  talik init my-slope.yaml\n",
    .flags = TAKES(FLAG_OUTPUT),
    .input_is_optional = true,
    .run = run};
