#include "input/formats/hdf5_text.h"

#include "input/formats/hdf5_handles.h"

#include <endian.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static text_checksum checksum_of(const char *name, const char *text, size_t length) {
  const uint64_t stored_length = htole64(length);
  const uint64_t named = text_hash(TEXT_HASH_START, name, strlen(name));
  return (text_checksum){text_hash(named, &stored_length, sizeof stored_length),
                         text_hash(TEXT_HASH_START, text, length)};
}

static int by_place(const void *a, const void *b) {
  const text_checksum *first = a, *second = b;
  return (first->place > second->place) - (first->place < second->place);
}

talik_status text_checksums_add(arena *memory, text_checksums *table, const char *name,
                                const char *text) {
  APPEND(memory, table->rows, table->count, checksum_of(name, text, strlen(text)));
  return TALIK_OK;
}

void text_checksums_sort(text_checksums *table) {
  if (table->rows)
    qsort(table->rows, (size_t)table->count, sizeof *table->rows, by_place);
}

bool text_checksums_read(arena *memory, hid_t file, text_checksums *table) {
  enum { MOST_NUMBERS = 1 << 24 };
  if (H5Aexists_by_name(file, "/summary", TEXT_CHECKSUMS, H5P_DEFAULT) <= 0)
    return true;
  HDF5_HANDLE attribute =
      H5Aopen_by_name(file, "/summary", TEXT_CHECKSUMS, H5P_DEFAULT, H5P_DEFAULT);
  HDF5_HANDLE space = H5Aget_space(attribute);
  const hssize_t numbers = H5Sget_simple_extent_npoints(space);
  if (numbers < 0 || numbers > MOST_NUMBERS || numbers % 2 != 0)
    return false;
  table->count = (int)(numbers / 2);
  table->rows = arena_array(memory, (size_t)table->count, sizeof *table->rows);
  return table->rows && H5Aread(attribute, H5T_NATIVE_UINT64, table->rows) >= 0;
}

static bool is_intact(const text_checksums *table, const char *name, const char *text,
                      size_t length) {
  const text_checksum found = checksum_of(name, text, length);
  const text_checksum *stored =
      table->rows ? bsearch(&found, table->rows, (size_t)table->count, sizeof found, by_place)
                  : NULL;
  return !memchr(text, '\0', length) && (!stored || stored->content == found.content);
}

const char *hdf5_read_text(arena *memory, hid_t holder, const char *name,
                           const text_checksums *table) {
  const bool is_attribute = H5Iget_type(holder) == H5I_ATTR;
  HDF5_HANDLE space = (is_attribute ? H5Aget_space : H5Dget_space)(holder);
  HDF5_HANDLE type = (is_attribute ? H5Aget_type : H5Dget_type)(holder);
  if (H5Sget_simple_extent_npoints(space) != 1 || H5Tis_variable_str(type) <= 0)
    return "";
  /* As a sequence of bytes, which unlike a string keeps its length where it has zeros. */
  HDF5_HANDLE bytes = H5Tvlen_create(H5T_NATIVE_UCHAR);
  hvl_t read = {0};
  if ((is_attribute ? H5Aread(holder, bytes, &read)
                    : H5Dread(holder, bytes, H5S_ALL, H5S_ALL, H5P_DEFAULT, &read)) < 0)
    return NULL;
  const char *start = read.p ? read.p : "";
  const char *text = is_intact(table, name, start, read.len)
                         ? text_valid(memory, text_format(memory, "%.*s", (int)read.len, start))
                         : NULL;
  H5free_memory(read.p);
  return text;
}

/* A heap and each of its objects start with 8 bytes and then a size. The first two bytes of an
 * object are its number, and number 0 is the free space, which runs to the heap's end. */
static bool is_heap_sound(int file, off_t start) {
  enum { HEADER = 16, ALIGNMENT = 8 };
  uint64_t words[2];
  if (pread(file, words, HEADER, start) != HEADER)
    return false;
  const uint64_t size = le64toh(words[1]);
  for (uint64_t at = HEADER; at + HEADER <= size;) {
    if (pread(file, words, HEADER, start + (off_t)at) != HEADER || le64toh(words[1]) > size - at)
      return false;
    if ((uint16_t)le64toh(words[0]) == 0)
      return le64toh(words[1]) == size - at;
    at += HEADER + (le64toh(words[1]) + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    if (at > size)
      return false;
  }
  return true;
}

bool hdf5_heaps_are_sound(const char *path) {
  enum { BLOCK = 1 << 16 };
  static const char signature[8] = {'G', 'C', 'O', 'L', 1};
  char block[BLOCK + sizeof signature - 1];
  const int file = open(path, O_RDONLY | O_CLOEXEC);
  bool is_sound = file >= 0;
  ssize_t got;
  for (off_t start = 0; is_sound && (got = pread(file, block, sizeof block, start)) > 0;
       start += BLOCK)
    for (const char *at = block;
         is_sound && (at = memmem(at, (size_t)(block + got - at), signature, sizeof signature));
         at++)
      is_sound = is_heap_sound(file, start + (at - block));
  if (file >= 0)
    close(file);
  return is_sound;
}
