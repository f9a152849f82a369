#include "command/cli/cli.h"
#include "ground/meshing/gmsh.h"
#include "input/formats/file.h"
#include "input/formats/msh.h"
#include "input/formats/result_mesh.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* Gmsh saves to a file of its own, which then goes through the same reader as any other. */
static talik_status mesh_of_script(invocation *call, mesh **grid) {
  const char *scratch = getenv("TMPDIR") ? getenv("TMPDIR") : "/tmp";
  text_buffer path = {.memory = call->memory};
  char *bytes;
  size_t length;
  TRY(file_read(call->memory, call->input, LARGEST_TEXT_FILE, &bytes, &length, &call->error));
  text_add(&path, "%s/talik-XXXXXX.msh", scratch);
  const int file = path.data ? mkstemps(path.data, 4) : -1;
  if (file < 0)
    return FAIL_SYSTEM(&call->error, "%s: cannot write there. Set TMPDIR to a folder", scratch);
  close(file);
  talik_status status = gmsh_mesh_file(call->memory, call->input, path.data, &call->error);
  if (status == TALIK_OK)
    status = file_read(call->memory, path.data, LARGEST_MESH_FILE, &bytes, &length, &call->error);
  unlink(path.data);
  TRY(status);
  return msh_parse(call->memory, call->input, bytes, length, grid, &call->error);
}

static talik_status mesh_of_case(invocation *call, const char *output, mesh **grid) {
  talik_case *input;
  talik_result *result;
  if (is_hdf5_file(call->input)) {
    TRY(talik_result_read(call->input, &result, &call->error));
  } else {
    TRY(load_case(call, &input));
    TRY(talik_check(input, &(talik_options){.output = output}, &result, &call->error));
  }
  TRY(own_result(call, result));
  result->source = call->input;
  print_warnings(result);
  return result_mesh(call->memory, result, "/mesh", grid, &call->error);
}

static talik_status run(invocation *call) {
  const char *path = output_path(call, ".msh");
  text_buffer text = {.memory = call->memory};
  mesh *grid;
  TRY(check_new_file(call, path));
  TRY(text_ends_with(call->input, ".geo") ? mesh_of_script(call, &grid)
                                          : mesh_of_case(call, path, &grid));
  TRY(error_place(msh_write(grid, &text, &call->error), &call->error, call->input));
  TRY(file_replace_text(call->memory, path, text_of(&text), &call->error));
  printf("%d elements and %d nodes written to %s\n", grid->element_count, grid->node_count, path);
  return TALIK_OK;
}

const command mesh_command = {
    .name = "mesh",
    .purpose = "Write the mesh of a case, of a result or of a Gmsh script",
    .usage = "CASE.yaml|RESULT.h5|SCRIPT.geo [-o MESH.msh] [--set KEY=VALUE]...",
    .help = "  -o, --output FILE  the mesh, as MSH 2.2; by default the input's name with .msh\n"
            "  --set KEY=VALUE    change one key of the case, such as geometry.size=0.5\n"
            "\n"
            "A case gives the mesh that a run starts from, and a result the refined one. A .geo\n"
            "script can run any command, so name only one that you trust.\n"
            "\n"
            "Example:\n"
            "  talik mesh case.yaml -o slope.msh\n",
    .flags = TAKES(FLAG_OUTPUT) | TAKES(FLAG_SET),
    .run = run};
