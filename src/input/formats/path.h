/* Paths, and what is at them. */
#pragma once

#include "base/text.h"

const char *path_folder(arena *memory, const char *path);
const char *path_name(const char *path);
/* `path` as seen from `folder`. */
const char *path_join(arena *memory, const char *folder, const char *path);
const char *path_absolute(arena *memory, const char *path);
/* The path with another extension, which includes its dot. */
const char *path_with_extension(arena *memory, const char *path, const char *extension);

/* The folder of the running program's own file. */
const char *path_program_folder(arena *memory);

bool file_exists(const char *path);
bool file_is_regular(const char *path);
bool files_are_same(const char *a, const char *b);
bool file_is_open_as(const char *path, int descriptor);

/* Changes when the file is written or replaced. 0 if there is none. */
uint64_t file_stamp(const char *path);

/* Words an errno. A wrong path is the input's fault; a full or failing disk is the system's. */
talik_status path_failure(const char *path, const char *action, int cause, talik_error *error);
