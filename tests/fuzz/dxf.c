/* A drawing, from its groups to the checked section. */
#include "fuzz.h"
#include "input/keys/read_drawing.h"
#include "input/keys/read_geometry.h"

#include <stdio.h>
#include <unistd.h>

/* A drawing is known by the ending of its path, so it needs a real file. */
static talik_status parse(arena *memory, const char *bytes, size_t length, talik_error *error) {
  static const char *const shapes[] = {"", "unit: ft, layers: [{name: fill}, {name: clay}]"};
  char path[] = P_tmpdir "/talik-fuzz-XXXXXX.dxf";
  const int file = mkstemps(path, sizeof ".dxf" - 1);
  reader in = {.memory = memory};
  node *root;
  if (file < 0 || write(file, bytes, length) != (ssize_t)length || close(file) != 0)
    abort();
  const char *text =
      text_format(memory, "{materials: {clay: 0, %slens: 0}, geometry: {file: %s, %s}}",
                  length % 2 ? "fill: 0, " : "", path, shapes[length % 2]);
  if (document_parse(memory, text, (origin){"fuzz.yaml", ".", 1}, &root, error) != TALIK_OK)
    abort();
  expand_drawings(&in, root);
  unlink(path);
  TRY(reader_verdict(&in, error));
  read_geometry(&in, node_find(root, "geometry"), &(site){0}, &(geometry){0});
  return reader_verdict(&in, error);
}
