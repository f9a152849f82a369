#include "input/formats/file.h"

#include "base/team.h"
#include "input/formats/lock.h"

#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static talik_status read_open_file(arena *memory, int file, const char *path, size_t limit,
                                   char **bytes, size_t *length, talik_error *error) {
  struct stat facts;
  if (fstat(file, &facts) != 0)
    return path_failure(path, "read", errno, error);
  /* A pipe has no size, so the room grows as needed. */
  size_t room = facts.st_size > 0 ? (size_t)facts.st_size : 1 << 16;
  *length = 0;
  for (char *before = NULL; room <= limit; room *= 4, before = *bytes) {
    NEW(memory, *bytes, room + 2);
    if (before)
      memcpy(*bytes, before, *length);
    while (*length <= room) {
      const ssize_t got = read(file, *bytes + *length, room + 1 - *length);
      if (got == 0)
        return TALIK_OK;
      if (got < 0 && errno != EINTR)
        return path_failure(path, "read", errno, error);
      *length += got > 0 ? (size_t)got : 0;
    }
  }
  return FAIL_INPUT(error, "%s: the file is larger than the limit of %zu MB. Check the path", path,
                    limit >> 20);
}

talik_status file_read(arena *memory, const char *path, size_t limit, char **bytes, size_t *length,
                       talik_error *error) {
  const int file = open(path, O_RDONLY | O_CLOEXEC);
  if (file < 0)
    return path_failure(path, "read", errno, error);
  const talik_status status = read_open_file(memory, file, path, limit, bytes, length, error);
  close(file);
  return status;
}

talik_status folder_create(arena *memory, const char *path, talik_error *error) {
  for (size_t end = 1; end <= strlen(path); end++) {
    if (path[end] != '/' && path[end] != '\0')
      continue;
    const char *folder = text_format(memory, "%.*s", (int)end, path);
    if (mkdir(folder, 0777) != 0 && (errno != EEXIST || file_exists(folder)))
      return path_failure(folder, "create the folder", errno, error);
  }
  return TALIK_OK;
}

/* A file on its way to its place. It has no name until it is whole, where the file system allows,
 * so that a killed process leaves nothing behind. */
typedef struct {
  const char *target, *temporary;
  int descriptor;
  bool is_named;
} draft;

static void discard(void *context) {
  const draft *file = context;
  if (file->descriptor >= 0)
    close(file->descriptor);
  if (file->is_named)
    unlink(file->temporary);
}

static talik_status open_draft(arena *memory, const char *path, draft **opened,
                               talik_error *error) {
  static atomic_int serial;
  struct stat facts;
  if (stat(path, &facts) == 0 && !S_ISREG(facts.st_mode))
    return FAIL_INPUT(error, "%s: cannot write: it is a folder or a device. Name a file", path);
  if (!*path_name(path))
    return FAIL_INPUT(error, "'%s': cannot write: the path names no file. Name one", path);
  draft *file;
  NEW(memory, file, 1);
  file->target = path_absolute(memory, path); /* write through a symbolic link */
  const char *folder = path_folder(memory, file->target);
  file->temporary = text_format(memory, "%s/.talik-%ld-%d-%lx.partial", folder, (long)getpid(),
                                serial++, (unsigned long)(seconds_now() * 1e6));
  file->descriptor = access("/proc/self/fd", F_OK) == 0
                         ? open(folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666)
                         : -1;
  if (file->descriptor < 0) {
    file->descriptor = open(file->temporary, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666);
    if (file->descriptor < 0)
      return path_failure(path, "write", errno, error);
    file->is_named = true;
  }
  *opened = file;
  return arena_own(memory, discard, file);
}

talik_status file_check_writable(arena *memory, const char *path, talik_error *error) {
  arena *scratch;
  draft *file;
  NEW_ARENA(memory, scratch);
  const talik_status status = open_draft(scratch, path, &file, error);
  arena_free(scratch);
  return status;
}

static talik_status fill_draft(const draft *file, const file_content *content, talik_error *error) {
  for (size_t done = 0; done < content->length;) {
    const ssize_t put =
        write(file->descriptor, (const char *)content->bytes + done, content->length - done);
    if (put < 0 && errno != EINTR)
      return path_failure(content->path, "write", errno, error);
    done += put > 0 ? (size_t)put : 0;
  }
  /* Only a start, so that the disk takes all the files in one go. */
  sync_file_range(file->descriptor, 0, 0, SYNC_FILE_RANGE_WRITE);
  return TALIK_OK;
}

static talik_status name_draft(draft *file, talik_error *error) {
  char handle[40];
  snprintf(handle, sizeof handle, "/proc/self/fd/%d", file->descriptor);
  if (!file->is_named &&
      linkat(AT_FDCWD, handle, AT_FDCWD, file->temporary, AT_SYMLINK_FOLLOW) != 0)
    return path_failure(file->target, "write", errno, error);
  file->is_named = true;
  return TALIK_OK;
}

static talik_status replace_all(arena *scratch, int count, const file_content *files,
                                talik_error *error) {
  draft **drafts;
  NEW(scratch, drafts, count);
  for (int i = 0; i < count; i++) {
    TRY(open_draft(scratch, files[i].path, &drafts[i], error));
    TRY(fill_draft(drafts[i], &files[i], error));
  }
  for (int i = count - 1; i >= 0; i--)
    if (fdatasync(drafts[i]->descriptor) != 0)
      return path_failure(files[i].path, "write", errno, error);
  /* So that files which belong together come from one run. That is not worth losing them for, so a
   * lock that fails is done without. */
  if (count > 1)
    (void)folder_lock(scratch, path_folder(scratch, drafts[0]->target), &(bool){0},
                      &(talik_error){""});
  TRY(arena_verdict(scratch, TALIK_OK, error));
  for (int i = 0; i < count; i++)
    TRY(name_draft(drafts[i], error));
  for (int i = 0; i < count; i++) {
    if (rename(drafts[i]->temporary, drafts[i]->target) != 0)
      return path_failure(files[i].path, "write", errno, error);
    drafts[i]->is_named = false;
  }
  return TALIK_OK;
}

talik_status files_replace(arena *memory, int count, const file_content *files,
                           talik_error *error) {
  arena *scratch;
  TRY(arena_verdict(memory, TALIK_OK, error)); /* the contents may have been cut short */
  NEW_ARENA(memory, scratch);
  const talik_status status = replace_all(scratch, count, files, error);
  arena_free(scratch);
  return status;
}

talik_status file_replace_text(arena *memory, const char *path, const char *text,
                               talik_error *error) {
  return files_replace(memory, 1, &(file_content){path, text, strlen(text)}, error);
}
