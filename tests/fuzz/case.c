/* A case, as far as `talik check` takes it. Gmsh is left out: it is not ours, and slow. */
#include "fuzz.h"
#include "ground/meshing/gmsh.h"

#include <string.h>

talik_status refuse_to_mesh(arena *memory, const char *script, cell_list *cells,
                            talik_error *error) __asm__("__wrap_gmsh_mesh_script");

talik_status refuse_to_mesh(arena *memory, const char *script, cell_list *cells,
                            talik_error *error) {
  (void)memory, (void)script, (void)cells;
  return FAIL_INPUT(error, "not meshed");
}

static talik_status parse(arena *memory, const char *bytes, size_t length, talik_error *error) {
  static const double nodes[] = {0, 0, 40, 0, 75, 0, 0, 40, 35, 40, 75, 30};
  static const int cells[] = {0, 1, 4, 3, 1, 2, 5, 4};
  talik_case *input;
  talik_result *result = NULL;
  (void)memory, (void)length;
  talik_status status = talik_case_parse(bytes, "examples", &input, error);
  if (status == TALIK_OK && strstr(bytes, "mesh:"))
    status = talik_case_set_mesh(input, &(talik_mesh){6, 2, 4, nodes, cells, NULL}, error);
  if (status == TALIK_OK)
    status = talik_check(input, NULL, &result, error);
  talik_result_free(result);
  talik_case_free(input);
  return status;
}
