/* Whole files in and out. */
#pragma once

#include "input/formats/path.h"

enum { LARGEST_TEXT_FILE = 64 << 20, LARGEST_TABLE_FILE = 256 << 20, LARGEST_MESH_FILE = 1 << 30 };

/* The bytes are followed by a NUL. */
talik_status file_read(arena *memory, const char *path, size_t limit, char **bytes, size_t *length,
                       talik_error *error);

/* Creates the folder and those above it. */
talik_status folder_create(arena *memory, const char *path, talik_error *error);

talik_status file_check_writable(arena *memory, const char *path, talik_error *error);

typedef struct {
  const char *path;
  const void *bytes;
  size_t length;
} file_content;

/* Writes all under temporary names, flushes them to disk, and only then renames them into place. */
talik_status files_replace(arena *memory, int count, const file_content *files, talik_error *error);
talik_status file_replace_text(arena *memory, const char *path, const char *text,
                               talik_error *error);
