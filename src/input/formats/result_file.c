/* A result with its companions, to and from disk. */
#include "base/c_locale.h"
#include "input/formats/file.h"
#include "input/formats/result.h"

#include <unistd.h>

static talik_status write_files(arena *memory, const talik_result *result, const char *path,
                                talik_error *error) {
  static const char *const extensions[] = {".xdmf", ".steps.xdmf"};
  file_content files[3];
  const char *outdated[2] = {NULL, NULL};
  int count = 0;
  for (int steps = 0; steps < 2; steps++) {
    text_buffer xml = {.memory = memory};
    const char *companion = path_with_extension(memory, path, extensions[steps]);
    if (text_equal(companion, path))
      return FAIL_INPUT(error, "%s: that name is the XDMF companion's. End the result's with .h5",
                        path);
    result_to_xdmf(result, path_name(path), steps, &xml);
    if (xml.length)
      files[count++] = (file_content){companion, xml.data, xml.length};
    else if (file_exists(path))
      outdated[steps] = companion;
  }
  /* The result goes last, since a sweep takes it for proof that the point is done. */
  files[count].path = path;
  TRY(result_to_hdf5(memory, result, &files[count].bytes, &files[count].length, error));
  TRY(files_replace(memory, count + 1, files, error));
  for (int steps = 0; steps < 2; steps++)
    if (outdated[steps])
      unlink(outdated[steps]);
  return TALIK_OK;
}

talik_status talik_result_write(const talik_result *result, const char *path, talik_error *error) {
  IN_C_LOCALE;
  arena *memory = arena_create(NULL);
  const talik_status status = arena_verdict(
      memory, memory ? write_files(memory, result, path, error) : TALIK_OUT_OF_MEMORY, error);
  arena_free(memory);
  return status;
}

talik_status talik_result_read(const char *path, talik_result **result, talik_error *error) {
  IN_C_LOCALE;
  talik_status status = result_create(NULL, result);
  if (status == TALIK_OK)
    status = result_load(*result, path, true, error);
  status = arena_verdict(*result ? (*result)->memory : NULL, status, error);
  if (status != TALIK_OK) {
    talik_result_free(*result);
    *result = NULL;
  }
  return status;
}
