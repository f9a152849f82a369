/* Gives bytes a path, for the library and for the mesher. Those that return an int give the cause
 * of a failure, or 0. */
#pragma once

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { SCRATCH_FOLDERS = 3 };

/* In the order in which to try them. NULL for one that is not set. */
static inline const char *scratch_folder(int index) {
  const char *folders[SCRATCH_FOLDERS] = {secure_getenv("TMPDIR"), P_tmpdir, secure_getenv("HOME")};
  return folders[index] && *folders[index] ? folders[index] : NULL;
}

static inline int write_all(int file, const void *bytes, size_t length) {
  for (size_t done = 0; done < length;) {
    const ssize_t put = write(file, (const char *)bytes + done, length - done);
    if (put < 0 && errno != EINTR)
      return errno;
    done += put > 0 ? (size_t)put : 0;
  }
  return 0;
}

/* For a file of memfd_create, whose path lasts while it is open. */
static inline int memory_file_fill(int file, const void *bytes, size_t length,
                                   char path[PATH_MAX]) {
  snprintf(path, PATH_MAX, "/proc/self/fd/%d", file);
  return access(path, R_OK) == 0 ? write_all(file, bytes, length) : errno;
}

/* A new file that only its owner may read and run. The caller removes it. */
static inline int scratch_file_create(const char *folder, const void *bytes, size_t length,
                                      char path[PATH_MAX]) {
  if (snprintf(path, PATH_MAX, "%s/talik-mesher-XXXXXX", folder) >= PATH_MAX)
    return ENAMETOOLONG;
  const int file = mkostemp(path, O_CLOEXEC);
  if (file < 0)
    return errno;
  int cause = fchmod(file, S_IRWXU) == 0 ? write_all(file, bytes, length) : errno;
  if (close(file) != 0 && !cause)
    cause = errno;
  if (cause)
    unlink(path);
  return cause;
}
