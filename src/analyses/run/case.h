/* A case as the public interface holds it: a tree that no run changes. */
#pragma once

#include "input/formats/document.h"

struct talik_case {
  arena *memory;
  node *root;
  const char *path;              /* NULL if it came from text */
  const struct cell_list *cells; /* from talik_case_set_mesh, or NULL */
};
