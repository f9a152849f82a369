/* Meshing by Gmsh, which runs in a process of its own. */
#pragma once

#include "base/progress.h"
#include "ground/mesh/cells.h"

/* Runs a script of our own, and gives its first-order triangles and quadrilaterals. */
talik_status gmsh_mesh_script(arena *memory, const char *script, interrupt_flag interrupt,
                              cell_list *cells, talik_error *error);

/* Runs a user's script, which can do anything that the user can, and saves its mesh as MSH. */
talik_status gmsh_mesh_file(arena *memory, const char *script_path, const char *mesh_path,
                            talik_error *error);
