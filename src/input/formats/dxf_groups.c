#include "input/formats/dxf_groups.h"

#include "input/formats/decode.h"

#include <ctype.h>
#include <iconv.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { CODE_COMMENT = 999, CHUNK = -1, LONGEST_NUMBER = 400 };

static const char binary_mark[] = "AutoCAD Binary DXF\r\n\x1A";

/* The codes whose values are not text, with their sizes in binary. */
static const struct {
  int first, last, size;
  bool is_real;
} value_kinds[] = {
    {10, 59, 8, true},     {60, 79, 2, false},     {90, 99, 4, false},    {110, 149, 8, true},
    {160, 169, 8, false},  {170, 179, 2, false},   {210, 239, 8, true},   {270, 289, 2, false},
    {290, 299, 1, false},  {310, 319, CHUNK, 0},   {370, 389, 2, false},  {400, 409, 2, false},
    {420, 429, 4, false},  {440, 459, 4, false},   {460, 469, 8, true},   {1004, 1004, CHUNK, 0},
    {1010, 1059, 8, true}, {1060, 1070, 2, false}, {1071, 1071, 4, false}};

static int kind_of(int code) {
  for (int k = 0; k < COUNT_OF(value_kinds) && code >= value_kinds[k].first; k++)
    if (code <= value_kinds[k].last)
      return k;
  return -1;
}

bool dxf_has_number(int code) {
  const int kind = kind_of(code);
  return kind >= 0 && value_kinds[kind].size != CHUNK;
}

const char *dxf_place(const dxf_file *file, const dxf_group *group) {
  return file->is_binary ? text_format(file->memory, "%s, byte %zu", file->name, group->next)
                         : text_format(file->memory, "%s:%d", file->name, group->line);
}

talik_status dxf_open(arena *memory, const char *name, const char *bytes, size_t length,
                      dxf_file *file, dxf_group *start, talik_error *error) {
  *file = (dxf_file){memory, name, bytes, length, .code_page = "CP1252"};
  *start = (dxf_group){.code = -1};
  if (length >= sizeof binary_mark && memcmp(bytes, binary_mark, sizeof binary_mark) == 0) {
    file->is_binary = true;
    start->next = sizeof binary_mark;
    /* The first code is 0, in one byte up to release 12 and in two since. */
    file->has_short_codes = length > start->next + 1 && bytes[start->next + 1] != 0;
    return TALIK_OK;
  }
  if (strncmp(bytes, "AC10", 4) == 0)
    return FAIL_INPUT(error, "%s: this is a DWG file. Save it as DXF", name);
  if (memchr(bytes, 0, length < 8 ? length : 8)) {
    const talik_status status = text_decode(memory, name, bytes, length, &file->bytes, error);
    if (status == TALIK_BAD_INPUT)
      return FAIL_INPUT(error, "%s: this is not a DXF drawing. Save it as one", name);
    TRY(status);
    file->length = strlen(file->bytes);
  }
  start->next = strncmp(file->bytes, "\uFEFF", 3) == 0 ? 3 : 0;
  file->line_end = memchr(file->bytes, '\n', file->length) ? '\n' : '\r';
  return TALIK_OK;
}

static bool take_line(const dxf_file *file, dxf_group *group) {
  if (group->next >= file->length)
    return false;
  const char *start = file->bytes + group->next;
  const char *end = memchr(start, file->line_end, file->length - group->next);
  end = end ? end : file->bytes + file->length;
  group->next = (size_t)(end - file->bytes) + 1;
  group->line++;
  while (start < end && isspace((unsigned char)*start))
    start++;
  while (end > start && isspace((unsigned char)end[-1]))
    end--;
  group->value = start;
  group->length = (size_t)(end - start);
  return true;
}

static bool take_bytes(const dxf_file *file, dxf_group *group, size_t length) {
  if (length > file->length - group->next)
    return false;
  group->value = file->bytes + group->next;
  group->length = length;
  group->next += length;
  return true;
}

/* The least significant byte comes first. */
static uint64_t bits_of(const dxf_group *group) {
  uint64_t bits = 0;
  for (size_t i = group->length; i-- > 0;)
    bits = bits << 8 | (unsigned char)group->value[i];
  return bits;
}

static bool take_binary_group(const dxf_file *file, dxf_group *group) {
  if (!take_bytes(file, group, file->has_short_codes ? 1 : 2) ||
      (file->has_short_codes && bits_of(group) == 0xFF && !take_bytes(file, group, 2)))
    return false;
  group->code = (int)bits_of(group);
  const int kind = kind_of(group->code);
  if (kind >= 0 && value_kinds[kind].size == CHUNK)
    return take_bytes(file, group, 1) && take_bytes(file, group, bits_of(group));
  if (kind >= 0)
    return take_bytes(file, group, (size_t)value_kinds[kind].size);
  if (!take_bytes(file, group, strnlen(file->bytes + group->next, file->length - group->next) + 1))
    return false;
  group->length--;
  return true;
}

static bool is_written_number(const dxf_group *group, double *number) {
  char digits[LONGEST_NUMBER + 1];
  if (group->length > LONGEST_NUMBER)
    return false;
  for (size_t i = 0; i < group->length; i++) /* some exporters write their locale's comma */
    digits[i] = (char)(group->value[i] == ',' ? '.' : group->value[i]);
  digits[group->length] = '\0';
  return text_is_number(digits, number);
}

talik_status dxf_advance(const dxf_file *file, dxf_group *group, talik_error *error) {
  bool is_whole;
  do {
    double code = 0;
    is_whole = file->is_binary ? take_binary_group(file, group) : take_line(file, group);
    if (is_whole && !file->is_binary) {
      if (!is_written_number(group, &code) || fabs(code) > 1e4)
        return FAIL_INPUT(error, "%s: this is not a group of a DXF drawing. Save it again as DXF",
                          dxf_place(file, group));
      group->code = (int)code;
      is_whole = take_line(file, group);
    }
  } while (is_whole && group->code == CODE_COMMENT);
  return is_whole ? TALIK_OK
                  : FAIL_INPUT(error, "%s: the drawing ends before its lines do. Save it again",
                               file->name);
}

bool dxf_is(const dxf_group *group, int code, const char *value) {
  return group->code == code && group->length == strlen(value) &&
         strncasecmp(group->value, value, group->length) == 0;
}

talik_status dxf_number(const dxf_file *file, const dxf_group *group, double *number,
                        talik_error *error) {
  if (!file->is_binary)
    return is_written_number(group, number) || text_is_number(dxf_text(file, group), number)
               ? TALIK_OK
               : FAIL_INPUT(error, "%s: '%.40s' is not a number. Save the drawing again",
                            dxf_place(file, group), dxf_text(file, group));
  const uint64_t bits = bits_of(group);
  const double range = ldexp(1, 8 * (int)group->length);
  *number = (double)bits - ((double)bits >= range / 2 ? range : 0);
  const int kind = kind_of(group->code);
  if (kind >= 0 && value_kinds[kind].is_real)
    memcpy(number, &bits, sizeof bits);
  return isfinite(*number) ? TALIK_OK
                           : FAIL_INPUT(error, "%s: a number is not finite. Save the drawing again",
                                        dxf_place(file, group));
}

void dxf_set_code_page(dxf_file *file, const dxf_group *group) {
  static const char *const named[][2] = {{"BIG5", "CP950"},
                                         {"GB2312", "CP936"},
                                         {"KSC5601", "CP949"},
                                         {"JOHAB", "CP1361"},
                                         {"MACINTOSH", "MACINTOSH"}};
  const char *name = dxf_folded(file->memory, dxf_text(file, group));
  const long number = name ? strtol(name + strcspn(name, "0123456789"), NULL, 10) : 0;
  if (name && strncmp(name, "iso8859", 7) == 0 && name[7])
    file->code_page = text_format(file->memory, "ISO-8859-%ld", strtol(name + 8, NULL, 10));
  else if (number > 0)
    file->code_page = text_format(file->memory, "CP%ld", number);
  for (int i = 0; i < COUNT_OF(named); i++)
    if (dxf_is(group, group->code, named[i][0]))
      file->code_page = named[i][1];
}

/* Adds nothing unless all the bytes are text in that encoding. */
static bool add_converted(text_buffer *text, const char *encoding, const char *bytes,
                          size_t length) {
  size_t room = 4 * length;
  char *in = (char *)bytes, *converted = arena_array(text->memory, room + 1, 1), *out = converted;
  iconv_t converter = iconv_open("UTF-8", encoding);
  if ((intptr_t)converter == -1)
    return false;
  const bool is_text = converted && iconv(converter, &in, &length, &out, &room) != (size_t)-1 &&
                       iconv(converter, NULL, NULL, &out, &room) != (size_t)-1;
  iconv_close(converter);
  if (is_text)
    text_add(text, "%s", converted);
  return is_text;
}

/* Many programs write UTF-8 whatever code page they name. An Asian sign of two bytes may look like
 * a letter in UTF-8, where such signs have three. */
static const char *decoded(const dxf_file *file, const char *raw) {
  text_buffer text = {.memory = file->memory};
  unsigned char highest = 0;
  for (const char *at = raw; *at; at++)
    highest = (unsigned char)*at > highest ? (unsigned char)*at : highest;
  if (highest < 0x80)
    return raw;
  const char *valid = text_valid(file->memory, raw);
  const bool is_asian = text_is_one_of(file->code_page, "|CP932|CP936|CP949|CP950|CP1361|");
  if (text_equal(valid, raw) && (!is_asian || highest >= 0xE0))
    return raw;
  return add_converted(&text, file->code_page, raw, strlen(raw)) ? text_of(&text) : valid;
}

/* A letter beyond the code page is \U+ and four digits, or \M+, the number of an Asian code page,
 * and four digits. Returns the length of the escape that it has added, or 0. */
static size_t add_escaped(text_buffer *text, const char *at) {
  static const char *const pages[] = {"CP932", "CP950", "CP949", "CP1361", "CP936"};
  enum { MARK = 3, DIGITS = 4 };
  const bool is_asian = strncmp(at, "\\M+", MARK) == 0 && at[MARK] >= '1' && at[MARK] <= '5';
  char digits[DIGITS + 1] = "";
  if (!is_asian && strncmp(at, "\\U+", MARK) != 0)
    return 0;
  for (int i = 0; i < DIGITS; i++) {
    digits[i] = at[MARK + is_asian + i];
    if (!isxdigit((unsigned char)digits[i]))
      return 0;
  }
  const long code = strtol(digits, NULL, 16);
  const char pair[] = {(char)(code >> 8), (char)(code & 0xFF)};
  return add_converted(text, is_asian ? pages[at[MARK] - '1'] : "UTF-16BE", pair, sizeof pair)
             ? (size_t)(MARK + is_asian + DIGITS)
             : 0;
}

const char *dxf_text(const dxf_file *file, const dxf_group *group) {
  const char *raw = text_trimmed(file->memory, group->value, group->length);
  const char *given = decoded(file, raw), *plain = "";
  text_buffer text = {.memory = file->memory};
  bool is_ascii = true;
  for (const char *at = given; *at; at++)
    is_ascii = is_ascii && !(*at & 0x80) && *at != '\\';
  if (is_ascii)
    return given;
  while (*given) {
    const size_t escape = add_escaped(&text, given);
    text_add_bytes(&text, given, escape == 0);
    given += escape ? escape : 1;
  }
  /* Dashes and spaces become plain, as they do in the case that names a layer. */
  return text_decode(file->memory, "", text_of(&text), text.length, &plain, &(talik_error){""}) ==
                 TALIK_OK
             ? plain
             : text_of(&text);
}

static int small_letter(int code) {
  static const struct {
    int first, last, shift; /* a shift of 1 means that capitals and small letters alternate */
  } capitals[] = {{0xC0, 0xD6, 32},   {0xD8, 0xDE, 32},   {0x100, 0x12E, 1},  {0x132, 0x136, 1},
                  {0x139, 0x147, 1},  {0x14A, 0x176, 1},  {0x179, 0x17D, 1},  {0x218, 0x21A, 1},
                  {0x386, 0x386, 38}, {0x388, 0x38A, 37}, {0x38C, 0x38C, 64}, {0x38E, 0x38F, 63},
                  {0x391, 0x3AB, 32}, {0x3C2, 0x3C2, 1},  {0x400, 0x40F, 80}, {0x410, 0x42F, 32},
                  {0x48A, 0x4BE, 1}};
  for (int i = 0; i < COUNT_OF(capitals); i++)
    if (code >= capitals[i].first && code <= capitals[i].last &&
        (capitals[i].shift > 1 || (code - capitals[i].first) % 2 == 0))
      return code + capitals[i].shift;
  return code;
}

char *dxf_folded(arena *memory, const char *text) {
  char *folded = arena_array(memory, strlen(text) + 1, 1);
  for (size_t i = 0; folded && text[i]; i++) {
    const unsigned char first = (unsigned char)text[i], second = (unsigned char)text[i + 1];
    folded[i] = (char)(first < 0x80 ? tolower(first) : first);
    if ((first & 0xE0) == 0xC0 && (second & 0xC0) == 0x80) {
      const int code = small_letter((first & 0x1F) << 6 | (second & 0x3F));
      folded[i++] = (char)(0xC0 | code >> 6);
      folded[i] = (char)(0x80 | (code & 0x3F));
    }
  }
  return folded;
}
