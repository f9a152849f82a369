#include "input/formats/path.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>
#include <sys/stat.h>

const char *path_name(const char *path) {
  const char *slash = strrchr(path, '/');
  return slash ? slash + 1 : path;
}

const char *path_folder(arena *memory, const char *path) {
  const int length = (int)(path_name(path) - path);
  return length == 0 ? "." : text_format(memory, "%.*s", length > 1 ? length - 1 : 1, path);
}

const char *path_join(arena *memory, const char *folder, const char *path) {
  if (*path == '/' || text_equal(folder, "."))
    return text_format(memory, "%s", path);
  return text_format(memory, "%s%s%s", folder, text_ends_with(folder, "/") ? "" : "/", path);
}

const char *path_absolute(arena *memory, const char *path) {
  char resolved[PATH_MAX];
  return text_format(memory, "%s", realpath(path, resolved) ? resolved : path);
}

const char *path_with_extension(arena *memory, const char *path, const char *extension) {
  const char *name = path_name(path), *dot = strrchr(name, '.');
  const size_t stem = dot && dot != name ? (size_t)(dot - path) : strlen(path);
  return text_format(memory, "%.*s%s", (int)stem, path, extension);
}

const char *path_program_folder(arena *memory) {
  static const char link[] = "/proc/self/exe";
  /* Without /proc there is only the path by which it was started. */
  const char *started = (const char *)getauxval(AT_EXECFN); /* NOLINT(performance-no-int-to-ptr) */
  return path_folder(memory, path_absolute(memory, file_exists(link) || !started ? link : started));
}

bool file_exists(const char *path) {
  struct stat facts;
  return stat(path, &facts) == 0 && !S_ISDIR(facts.st_mode);
}

bool file_is_regular(const char *path) {
  struct stat facts;
  return stat(path, &facts) == 0 && S_ISREG(facts.st_mode);
}

bool files_are_same(const char *a, const char *b) {
  struct stat first, second;
  return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
         first.st_ino == second.st_ino;
}

bool file_is_open_as(const char *path, int descriptor) {
  struct stat named, opened;
  return stat(path, &named) == 0 && fstat(descriptor, &opened) == 0 &&
         named.st_dev == opened.st_dev && named.st_ino == opened.st_ino;
}

uint64_t file_stamp(const char *path) {
  struct stat facts;
  if (stat(path, &facts) != 0)
    return 0;
  const int64_t parts[] = {(int64_t)facts.st_ino, facts.st_size, facts.st_mtim.tv_sec,
                           facts.st_mtim.tv_nsec};
  return text_hash(TEXT_HASH_START, parts, sizeof parts);
}

talik_status path_failure(const char *path, const char *action, int cause, talik_error *error) {
  char words[128];
  const bool is_path = cause == ENOENT || cause == ENOTDIR || cause == EISDIR || cause == ELOOP ||
                       cause == ENAMETOOLONG || cause == EEXIST;
  const bool is_access = cause == EACCES || cause == EPERM || cause == EROFS;
  error_set(error, "%s: cannot %s: %s. %s", path, action, strerror_r(cause, words, sizeof words),
            is_path     ? "Check the path"
            : is_access ? "Check the permissions, or choose another place"
                        : "Check the disk and its free space");
  return is_path || is_access ? TALIK_BAD_INPUT : TALIK_SYSTEM_ERROR;
}
