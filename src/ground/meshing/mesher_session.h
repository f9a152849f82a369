/* The Gmsh SDK, within the mesher. */
#pragma once

#include "ground/meshing/gmsh_protocol.h"

/* Loads and initialises Gmsh. Returns why it could not, or NULL. */
const char *session_open(void);

/* Does one task, sends the reply, and ends the process, whose Gmsh is then used up. */
_Noreturn void session_serve(mesher_task task, const char *body, size_t length, int channel);

bool send_failure(int channel, talik_status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
