#include "command/study/sweep_folder.h"

#include "analyses/run/case.h"
#include "input/formats/file.h"
#include "input/formats/lock.h"

#include <string.h>

static const char *const written[] = {SUMMARY_FILE, COMMAND_FILE};

talik_status sweep_spare_input(const sweep *study, const char *input, talik_error *error) {
  for (int i = 0; i < COUNT_OF(written); i++) {
    const char *path = path_join(study->memory, study->folder, written[i]);
    if (files_are_same(path, input))
      return FAIL_INPUT(error,
                        "%s: the sweep would overwrite %s, which is an input. Choose another "
                        "folder with -o",
                        path, input);
  }
  return TALIK_OK;
}

/* The file's text, or NULL. */
static const char *text_in(arena *scratch, const char *folder, const char *name) {
  const char *path = path_join(scratch, folder, name);
  char *text;
  size_t length;
  talik_error ignored;
  if (!file_is_regular(path))
    return NULL;
  return file_read(scratch, path, LARGEST_MESH_FILE, &text, &length, &ignored) ? "unread" : text;
}

/* Which files a point reads is known only if it is valid, so any file of the user's is spared. */
static talik_status spare_other_files(arena *scratch, const char *folder, talik_error *error) {
  const char *command = text_in(scratch, folder, COMMAND_FILE), *foreign = COMMAND_FILE;
  if (command && strstr(command, "talik sweep "))
    return TALIK_OK;
  if (!command || !*command) {
    const char *summary = text_in(scratch, folder, SUMMARY_FILE);
    if (!summary || !*summary || strstr(summary, ",file,message\n"))
      return TALIK_OK;
    foreign = SUMMARY_FILE;
  }
  return FAIL_INPUT(error,
                    "%s: the sweep would overwrite this file, which no sweep wrote and which may "
                    "be an input. Move it, or choose another folder with -o",
                    path_join(scratch, folder, foreign));
}

static uint64_t with_axes(uint64_t hash, const sweep *study) {
  for (const axis *varied = study->axes; varied < study->axes + study->axis_count; varied++) {
    hash = text_hash(hash, varied->key, strlen(varied->key) + 1);
    for (int i = 0; i < varied->count; i++)
      hash = text_hash(hash, varied->values[i], strlen(varied->values[i]) + 1);
  }
  return hash;
}

talik_status sweep_take_folder(sweep *study, uint64_t case_hash, talik_error *error) {
  arena *scratch;
  claim_outcome claim;
  NEW_ARENA(study->memory, scratch);
  TRY(folder_create(scratch, study->folder, error));
  for (int i = 0; i < COUNT_OF(written); i++)
    TRY(file_check_writable(scratch, path_join(scratch, study->folder, written[i]), error));
  if (study->input->path)
    TRY(sweep_spare_input(study, study->input->path, error));
  TRY(spare_other_files(scratch, study->folder, error));
  arena_free(scratch);
  TRY(folder_claim(study->memory, study->folder, with_axes(case_hash, study), &claim, error));
  study->has_locks = claim != CLAIM_WITHOUT_LOCKS;
  if (claim == CLAIM_REFUSED)
    return FAIL_INPUT(error,
                      "%s: another sweep, with a different case or values, is writing to this "
                      "folder. Wait for its end, or choose another folder with -o",
                      study->folder);
  return TALIK_OK;
}
