#include "base/text.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool reserve(text_buffer *buffer, size_t extra) {
  if (buffer->data && buffer->length + extra < buffer->capacity)
    return true;
  const size_t capacity = 2 * buffer->length + extra + 1;
  char *data = arena_array(buffer->memory, capacity, 1);
  if (!data)
    return false;
  if (buffer->data)
    memcpy(data, buffer->data, buffer->length);
  buffer->data = data;
  buffer->capacity = capacity;
  return true;
}

void text_add_bytes(text_buffer *buffer, const char *bytes, size_t length) {
  if (!reserve(buffer, length))
    return;
  memcpy(buffer->data + buffer->length, bytes, length);
  buffer->length += length;
  buffer->data[buffer->length] = '\0';
}

void text_add_list(text_buffer *buffer, const char *format, va_list arguments) {
  va_list again;
  va_copy(again, arguments);
  const int length = vsnprintf(NULL, 0, format, again);
  va_end(again);
  if (length < 0 || !reserve(buffer, (size_t)length))
    return;
  vsnprintf(buffer->data + buffer->length, (size_t)length + 1, format, arguments);
  buffer->length += (size_t)length;
}

void text_add(text_buffer *buffer, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  text_add_list(buffer, format, arguments);
  va_end(arguments);
}

const char *text_of(const text_buffer *buffer) {
  return buffer->data ? buffer->data : "";
}

const char *text_format(arena *memory, const char *format, ...) {
  text_buffer buffer = {.memory = memory};
  va_list arguments;
  va_start(arguments, format);
  text_add_list(&buffer, format, arguments);
  va_end(arguments);
  return text_of(&buffer);
}

const char *text_trimmed(arena *memory, const char *start, size_t length) {
  for (; length > 0 && isspace((unsigned char)*start); start++)
    length--;
  while (length > 0 && isspace((unsigned char)start[length - 1]))
    length--;
  text_buffer buffer = {.memory = memory};
  text_add_bytes(&buffer, start, length);
  return text_of(&buffer);
}

const char *text_of_number(arena *memory, double value) {
  char digits[32];
  for (int precision = 15; precision <= 17; precision++) {
    snprintf(digits, sizeof digits, "%.*g", precision, value + 0.0);
    if (strtod(digits, NULL) == value)
      break;
  }
  return text_format(memory, "%s", digits);
}

/* Up to 15 digits and a power of ten are both exact, so their quotient is correctly rounded
 * (Clinger 1990). NULL for a longer number, or one with an exponent. */
static const char *scan_short_number(const char *at, double *value) {
  enum { EXACT_DIGITS = 15 };
  double whole = 0, divisor = 1;
  bool is_fraction = false;
  for (int digits = 0; isdigit((unsigned char)*at) || (*at == '.' && !is_fraction); at++) {
    if (*at == '.') {
      is_fraction = true;
      continue;
    }
    if (++digits > EXACT_DIGITS)
      return NULL;
    whole = 10 * whole + (*at - '0');
    divisor *= is_fraction ? 10 : 1;
  }
  *value = whole / divisor;
  return *at == 'e' || *at == 'E' ? NULL : at;
}

const char *text_scan_number(const char *text, double *value) {
  /* strtod would also take "nan", "inf" and hexadecimals. */
  const char *first = text + (*text == '-' || *text == '+');
  if (!isdigit((unsigned char)first[*first == '.']) || strncasecmp(first, "0x", 2) == 0)
    return text;
  const char *short_end = scan_short_number(first, value);
  if (short_end) {
    *value = *text == '-' ? -*value : *value;
    return short_end;
  }
  char *end = NULL;
  *value = strtod(text, &end);
  return end;
}

bool text_is_number(const char *text, double *value) {
  const char *end = text_scan_number(text, value);
  return end != text && *end == '\0' && isfinite(*value);
}

bool text_equal(const char *a, const char *b) {
  return a && b && strcmp(a, b) == 0;
}

bool text_in_list(const char *list, const char *text, size_t length) {
  for (const char *bar = list; bar && bar[0] && bar[1]; bar = strchr(bar + 1, '|'))
    if (strcspn(bar + 1, "|") == length && strncasecmp(bar + 1, text, length) == 0)
      return true;
  return false;
}

bool text_is_one_of(const char *text, const char *list) {
  return text_in_list(list, text, strlen(text));
}

bool text_ends_with(const char *text, const char *ending) {
  const size_t length = strlen(text), tail = strlen(ending);
  return length >= tail && strcasecmp(text + length - tail, ending) == 0;
}

/* Levenshtein's distance on the first characters, ignoring letter case. */
static int edit_distance(const char *a, const char *b) {
  enum { COMPARED = 48 };
  const int rows = (int)strnlen(a, COMPARED), columns = (int)strnlen(b, COMPARED);
  int row[COMPARED + 1] = {0};
  for (int j = 0; j <= columns; j++)
    row[j] = j;
  for (int i = 1; i <= rows; i++) {
    int diagonal = row[0]++;
    for (int j = 1; j <= columns; j++) {
      const int replace =
          diagonal + (tolower((unsigned char)a[i - 1]) != tolower((unsigned char)b[j - 1]));
      const int insert = 1 + (row[j] < row[j - 1] ? row[j] : row[j - 1]);
      diagonal = row[j];
      row[j] = replace < insert ? replace : insert;
    }
  }
  return row[columns];
}

const char *text_suggest(arena *memory, const char *typed, const char *const *names) {
  const char *nearest = NULL;
  int least = 2 + (int)strnlen(typed, 48) / 3;
  text_buffer all = {.memory = memory};
  for (int i = 0; names[i]; i++) {
    int distance = edit_distance(typed, names[i]);
    if (distance > 2 && strlen(typed) > 2 && strlen(names[i]) > 2 &&
        (strcasestr(typed, names[i]) || strcasestr(names[i], typed)))
      distance = 2;
    if (distance < least) {
      least = distance;
      nearest = names[i];
    }
    text_add(&all, "%s%s", i ? ", " : "Choose from: ", names[i]);
  }
  if (nearest)
    return text_format(memory, "Did you mean '%s'?", nearest);
  return names[0] ? text_of(&all) : "There are none";
}

uint64_t text_hash(uint64_t hash, const void *bytes, size_t length) {
  for (size_t i = 0; i < length; i++)
    hash = (hash ^ ((const unsigned char *)bytes)[i]) * UINT64_C(0x100000001b3);
  return hash;
}

/* The length of the UTF-8 sequence at `at`, or 0 if there is none. */
static size_t sequence_length(const unsigned char *at) {
  if (at[0] < 0x80)
    return 1;
  const size_t length = at[0] < 0xE0 ? 2 : (at[0] < 0xF0 ? 3 : 4);
  uint32_t code = at[0] & (0x7FU >> length);
  for (size_t i = 1; i < length; i++) {
    if ((at[i] & 0xC0) != 0x80)
      return 0;
    code = code << 6 | (at[i] & 0x3FU);
  }
  static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
  const bool is_character = code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
  return at[0] >= 0xC2 && at[0] < 0xF5 && code >= least[length] && is_character ? length : 0;
}

const char *text_valid(arena *memory, const char *text) {
  text_buffer valid = {.memory = memory};
  for (const unsigned char *at = (const unsigned char *)text; *at;) {
    const size_t length = sequence_length(at);
    const char latin[2] = {(char)(0xC0 | *at >> 6), (char)(0x80 | (*at & 0x3F))};
    text_add_bytes(&valid, length ? (const char *)at : latin, length ? length : 2);
    at += length ? length : 1;
  }
  return text_of(&valid);
}
