#include "analyses/run/case.h"

#include "analyses/run/setting.h"
#include "base/c_locale.h"
#include "input/formats/decode.h"
#include "input/formats/file.h"
#include "input/formats/result.h"

#include <string.h>

static talik_status parse_text(talik_case *input, const char *yaml, const char *name,
                               const char *folder, bool is_stored, talik_error *error) {
  const origin from = {name, text_format(input->memory, "%s", folder), 1};
  if (!is_stored)
    TRY(text_decode(input->memory, name, yaml, strlen(yaml), &yaml, error));
  TRY((is_stored ? document_parse_resolved : document_parse)(input->memory, yaml, from,
                                                             &input->root, error));
  if (input->root->kind != NODE_MAP)
    return FAIL_INPUT(error, "%s:1: the case holds no keys. Write lines such as 'key: value'",
                      name);
  return TALIK_OK;
}

/* A result holds its case, its mesh and its start, so it can be run again wherever it is. */
static talik_status read_stored(talik_case *input, talik_error *error) {
  talik_result *stored;
  TRY(result_create(input->memory, &stored));
  TRY(result_load(stored, input->path, false, error));
  const char *yaml = result_document_at(stored, "/input");
  TRY(parse_text(input, yaml ? yaml : "", text_format(input->memory, "%s:/input", input->path),
                 path_folder(input->memory, input->path), true, error));
  node *grid = node_find(input->root, "mesh");
  if (grid)
    grid->text = path_name(input->path);
  node *initial = node_find(node_find(input->root, "temperature"), "initial");
  if (node_find(initial, "result")) {
    node_find(initial, "result")->text = path_name(input->path);
    node_put(input->memory, initial, "state",
             node_create(input->memory, NODE_SCALAR, "start", initial->from));
  }
  return TALIK_OK;
}

static talik_status read_file(talik_case *input, const char *path, talik_error *error) {
  input->path = text_format(input->memory, "%s", path);
  return is_hdf5_file(path) ? read_stored(input, error)
                            : document_read(input->memory, path, &input->root, error);
}

static talik_case *create(void) {
  arena *memory = arena_create(NULL);
  talik_case *input = memory ? arena_array(memory, 1, sizeof *input) : NULL;
  if (input)
    input->memory = memory;
  else
    arena_free(memory);
  return input;
}

static talik_status keep_if_sound(talik_case **input, talik_status status, talik_error *error) {
  status = arena_verdict(*input ? (*input)->memory : NULL, status, error);
  if (status != TALIK_OK) {
    talik_case_free(*input);
    *input = NULL;
  }
  return status;
}

talik_status talik_case_read(const char *path, talik_case **input, talik_error *error) {
  IN_C_LOCALE;
  *input = create();
  return keep_if_sound(input, *input ? read_file(*input, path, error) : TALIK_OUT_OF_MEMORY, error);
}

talik_status talik_case_parse(const char *yaml, const char *folder, talik_case **input,
                              talik_error *error) {
  IN_C_LOCALE;
  *input = create();
  return keep_if_sound(input,
                       *input
                           ? parse_text(*input, yaml, "case", folder ? folder : ".", false, error)
                           : TALIK_OUT_OF_MEMORY,
                       error);
}

talik_status talik_case_set(talik_case *input, const char *key, const char *value,
                            talik_error *error) {
  IN_C_LOCALE;
  return arena_verdict(input->memory, document_set(input->memory, input->root, key, value, error),
                       error);
}

void talik_case_free(talik_case *input) {
  if (input)
    arena_free(input->memory);
}
