/* A DXF file is a list of groups, each a code and a value, as lines of text or in binary. */
#pragma once

#include "base/text.h"

typedef struct {
  arena *memory;
  const char *name, *bytes;
  size_t length;
  bool is_binary, has_short_codes;
  char line_end;
  const char *code_page; /* iconv's name for it */
} dxf_file;

/* A group, and the place from which to read on. */
typedef struct {
  int code, line;
  const char *value; /* not ended by a NUL */
  size_t length, next;
} dxf_group;

/* `start` is the place before the first group. */
talik_status dxf_open(arena *memory, const char *name, const char *bytes, size_t length,
                      dxf_file *file, dxf_group *start, talik_error *error);
talik_status dxf_advance(const dxf_file *file, dxf_group *group, talik_error *error);

/* In either letter case. */
bool dxf_is(const dxf_group *group, int code, const char *value);
bool dxf_has_number(int code);
talik_status dxf_number(const dxf_file *file, const dxf_group *group, double *number,
                        talik_error *error);

/* Takes the value of $DWGCODEPAGE. */
void dxf_set_code_page(dxf_file *file, const dxf_group *group);
/* The value in UTF-8. */
const char *dxf_text(const dxf_file *file, const dxf_group *group);
/* In small letters, for the Latin, Greek and Cyrillic alphabets. */
char *dxf_folded(arena *memory, const char *text);

/* "a.dxf:120", or "a.dxf, byte 4000" */
const char *dxf_place(const dxf_file *file, const dxf_group *group);
