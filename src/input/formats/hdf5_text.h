/* HDF5 has checksums for numbers and for its own structure, but none for text of any length. So a
 * result holds a table of its texts' checksums, as an attribute of /summary. */
#pragma once

#include "input/formats/result.h"

#include <hdf5.h>

#define TEXT_CHECKSUMS "checksums"

/* `place` covers the text's path or key, and its length. HDF5 guards that length, so a text whose
 * place is not in the table has been edited, and not damaged. */
typedef struct {
  uint64_t place, content;
} text_checksum;

typedef struct {
  int count;
  text_checksum *rows; /* in the order of `place` */
} text_checksums;

talik_status text_checksums_add(arena *memory, text_checksums *table, const char *name,
                                const char *text);
void text_checksums_sort(text_checksums *table);

/* Leaves the table empty for a result that has none. False if it cannot be read. */
bool text_checksums_read(arena *memory, hid_t file, text_checksums *table);

/* The text of an attribute or a dataset, or NULL if it is damaged. One of another shape or kind,
 * which another program has added, is "". */
const char *hdf5_read_text(arena *memory, hid_t holder, const char *name,
                           const text_checksums *table);

/* Whether the heaps that hold the file's text can be walked. On zeros, HDF5 would loop for ever. */
bool hdf5_heaps_are_sound(const char *path);
