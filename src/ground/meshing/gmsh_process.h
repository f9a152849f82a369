/* The process that runs Gmsh. Loaded here, Gmsh would change the host's locale, threads, stack
 * limit and environment, erase its model, and end it on an error. */
#pragma once

#include "base/arena.h"
#include "base/progress.h"
#include "ground/meshing/gmsh_protocol.h"

/* Starting takes longer than most meshes, so the process stays while any arena keeps it. This
 * does not start it. */
talik_status gmsh_process_keep(arena *memory);

/* Ends the process now, for a forked worker that will not free what it inherited. */
void gmsh_process_end(void);

/* The reply's body is aligned for any number. Requests from several threads take turns. */
talik_status gmsh_process_ask(arena *memory, mesher_task task, const char *body, size_t length,
                              interrupt_flag interrupt, const void **reply, talik_error *error);
