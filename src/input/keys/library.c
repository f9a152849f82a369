#include "input/keys/library.h"

#include "input/formats/file.h"

#include <dirent.h>
#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_FOLDERS = 32 };

static int shipped_folders(arena *memory, const char **folders) {
  int count = 0;
  /* The code lies in the shared library, or else in the program itself. */
  static const char anchor = 0;
  Dl_info found;
  const bool is_shared = dladdr(&anchor, &found) && strstr(found.dli_fname, "libtalik");
  const char *home = is_shared ? path_folder(memory, path_absolute(memory, found.dli_fname))
                               : path_program_folder(memory);
  folders[count++] = path_join(memory, home, "../share/talik/materials");
  if (file_exists(path_join(memory, home, "../include/talik.h")))
    folders[count++] = path_join(memory, home, "../materials");
  folders[count++] = TALIK_MATERIALS_FOLDER;
  return count;
}

static int library_folders(arena *memory, const char *folders[MOST_FOLDERS]) {
  int count = 0;
  for (const char *at = getenv("TALIK_MATERIALS"); at && *at && count < MOST_FOLDERS - 5;) {
    const size_t length = strcspn(at, ":");
    folders[count++] = text_trimmed(memory, at, length);
    at += length + (at[length] == ':');
  }
  return count + shipped_folders(memory, folders + count);
}

const char *library_shared_folder(arena *memory) {
  const char *folders[MOST_FOLDERS];
  const int count = shipped_folders(memory, folders);
  for (int i = 0; i < count; i++)
    if (file_exists(path_join(memory, folders[i], "../README.md")))
      return path_absolute(memory, path_join(memory, folders[i], ".."));
  return NULL;
}

const char *library_find(arena *memory, const char *name) {
  const char *folders[MOST_FOLDERS];
  const int count = strchr(name, '/') ? 0 : library_folders(memory, folders);
  for (int i = 0; i < count; i++) {
    const char *path = text_format(memory, "%s/%s.yaml", folders[i], name);
    if (file_exists(path))
      return path_absolute(memory, path);
  }
  return NULL;
}

static void close_folder(void *folder) {
  closedir(folder);
}

static int by_name(const void *a, const void *b) {
  return strcmp(*(const char *const *)a, *(const char *const *)b);
}

talik_status library_list(arena *memory, const char ***names) {
  const char *folders[MOST_FOLDERS], **found = NULL;
  int count = 0, kept = 0;
  for (int i = library_folders(memory, folders) - 1; i >= 0; i--) {
    DIR *folder = opendir(folders[i]);
    if (!folder)
      continue;
    TRY(arena_own(memory, close_folder, folder));
    for (const struct dirent *entry = readdir(folder); entry; entry = readdir(folder))
      if (text_ends_with(entry->d_name, ".yaml"))
        APPEND(memory, found, count, path_with_extension(memory, entry->d_name, ""));
  }
  APPEND(memory, found, count, NULL);
  qsort((void *)found, (size_t)count - 1, sizeof *found, by_name);
  for (int i = 0; i < count; i++)
    if (kept == 0 || !text_equal(found[i], found[kept - 1]))
      found[kept++] = found[i];
  *names = found;
  return TALIK_OK;
}
