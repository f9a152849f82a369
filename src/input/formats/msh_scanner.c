#include "input/formats/msh_scanner.h"

#include "base/text.h"
#include "ground/mesh/cells.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void scan_fail(msh_scanner *scanner, const char *format, ...) {
  if (scanner->failed)
    return;
  scanner->failed = true;
  char cause[512];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(cause, sizeof cause, format, arguments);
  va_end(arguments);
  if (scanner->binary_file) {
    error_set(scanner->error, "%s: byte %td, in $%s: %s", scanner->source,
              scanner->at - scanner->start, scanner->section, cause);
    return;
  }
  int line = 1;
  for (const char *c = scanner->start; c < scanner->at; c++)
    line += *c == '\n';
  error_set(scanner->error, "%s:%d: in $%s: %s", scanner->source, line, scanner->section, cause);
}

static void fail_cut_off(msh_scanner *scanner) {
  scanner->at = scanner->failed ? scanner->at : scanner->end;
  scan_fail(scanner, "the file is cut off before the section ends. Save or copy the mesh again");
}

bool scan_is_at_end(msh_scanner *scanner) {
  while (isspace((unsigned char)*scanner->at))
    scanner->at++;
  return scanner->at == scanner->end;
}

static void fail_expected(msh_scanner *scanner, const char *expected) {
  const size_t length = strcspn(scanner->at, " \t\r\n");
  if (scanner->at + length == scanner->end)
    fail_cut_off(scanner);
  else
    scan_fail(scanner, "expected %s but found '%.*s'. The file is damaged: save the mesh again",
              expected, length < 24 && !scanner->binary_file ? (int)length : 0, scanner->at);
}

static void take_bytes(msh_scanner *scanner, void *value, size_t size) {
  if ((size_t)(scanner->end - scanner->at) < size)
    fail_cut_off(scanner);
  if (scanner->failed)
    return;
  for (size_t i = 0; i < size; i++)
    ((char *)value)[i] = scanner->at[scanner->swapped ? size - 1 - i : i];
  scanner->at += size;
}

static int64_t take_integer(msh_scanner *scanner, bool is_narrow) {
  int32_t narrow = 0;
  int64_t wide = 0;
  if (scanner->binary) {
    take_bytes(scanner, is_narrow ? (void *)&narrow : (void *)&wide,
               is_narrow ? sizeof narrow : sizeof wide);
    return wide + narrow;
  }
  scan_is_at_end(scanner);
  char *end = NULL;
  errno = 0;
  wide = strtoll(scanner->at, &end, 10);
  if (end == scanner->at || errno || !isspace((unsigned char)*end) ||
      (is_narrow && (wide > INT_MAX || wide < -INT_MAX)))
    fail_expected(scanner, "a whole number");
  if (scanner->failed)
    return 0;
  scanner->at = end;
  return wide;
}

int scan_int(msh_scanner *scanner) {
  return (int)take_integer(scanner, true);
}

int64_t scan_size(msh_scanner *scanner) {
  return take_integer(scanner, scanner->binary && scanner->has_narrow_sizes);
}

double scan_double(msh_scanner *scanner) {
  double value = 0;
  if (scanner->binary) {
    take_bytes(scanner, &value, sizeof value);
    return value;
  }
  scan_is_at_end(scanner);
  const char *end = text_scan_number(scanner->at, &value);
  if (end == scanner->at || !isspace((unsigned char)*end))
    fail_expected(scanner, "a number");
  if (scanner->failed)
    return 0;
  scanner->at = end;
  return value;
}

int scan_checked_count(msh_scanner *scanner, int64_t count, int numbers_each) {
  const int64_t room = (scanner->end - scanner->at) / (2 * (int64_t)numbers_each);
  if (count < 0 || count > room)
    scan_fail(scanner,
              "%" PRId64 " entries are announced, but the file is cut off or too short to hold "
              "them. Save or copy the mesh again",
              count);
  if (count > MOST_MESH_ENTRIES)
    scan_fail(scanner, "%" PRId64 " entries pass the limit of %d. Mesh more coarsely", count,
              MOST_MESH_ENTRIES);
  return scanner->failed ? 0 : (int)count;
}

const char *scan_rest_of_line(msh_scanner *scanner, arena *memory) {
  if (scan_is_at_end(scanner))
    fail_cut_off(scanner);
  const char *line = scanner->at;
  size_t length = strcspn(line, "\r\n");
  scanner->at += length;
  const char *closing = *line == '"' ? memrchr(line + 1, '"', length - 1) : NULL;
  if (closing)
    length = (size_t)(closing - ++line);
  text_buffer plain = {.memory = memory};
  for (size_t i = 0; i < length; i++)
    if (line[i] != '\\' || i + 1 == length || line[i + 1] != '"')
      text_add_bytes(&plain, line + i, 1);
  return text_valid(memory, text_trimmed(memory, text_of(&plain), plain.length));
}

void scan_begin_data(msh_scanner *scanner) {
  if (!scanner->binary_file)
    return;
  scanner->at += *scanner->at == '\r';
  scanner->at += *scanner->at == '\n';
  scanner->binary = true;
}

void scan_end_section(msh_scanner *scanner, bool skip) {
  char mark[64];
  snprintf(mark, sizeof mark, "$End%.50s", scanner->section);
  scanner->binary = false;
  scan_is_at_end(scanner);
  const char *found = memmem(scanner->at, (size_t)(scanner->end - scanner->at), mark, strlen(mark));
  if (!found)
    fail_cut_off(scanner);
  else if (found != scanner->at && !skip)
    fail_expected(scanner, mark);
  else
    scanner->at = found + strlen(mark);
}
