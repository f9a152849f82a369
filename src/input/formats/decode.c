#include "input/formats/decode.h"

#include "input/formats/file.h"

#include <ctype.h>
#include <iconv.h>
#include <string.h>

static const char *encoding_of(const char *bytes, size_t length) {
  if (length >= 4 && (!memcmp(bytes, "\xFF\xFE\0\0", 4) || !memcmp(bytes, "\0\0\xFE\xFF", 4)))
    return "UTF-32";
  if (length >= 2 && (!memcmp(bytes, "\xFF\xFE", 2) || !memcmp(bytes, "\xFE\xFF", 2)))
    return "UTF-16";
  /* Without a mark, UTF-16 shows by the zero half of its first letter. */
  if (length >= 2 && (bytes[0] == 0) != (bytes[1] == 0))
    return bytes[0] ? "UTF-16LE" : "UTF-16BE";
  return "UTF-8";
}

static bool convert(const char *encoding, const char *bytes, size_t length, char *text,
                    size_t room) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if ((intptr_t)converter == -1)
    return false;
  char *in = (char *)bytes, *out = text;
  const bool converted = iconv(converter, &in, &length, &out, &room) != (size_t)-1;
  iconv_close(converter);
  *out = '\0';
  return converted && strlen(text) == (size_t)(out - text);
}

/* Read as Windows-1252, Cyrillic, Greek and Asian text is runs of accented letters, and that of
 * Central Europe, DOS and the Mac has signs within its words or in place of the degree sign. */
static bool is_another_code_page(const unsigned char *bytes, size_t length) {
  static const char signs[] =
      "\x82\x83\x84\x86\x87\x88\x89\x8B\xA1\xA3\xA4\xA5\xB1\xB6\xB9\xBC\xBE\xBF";
  int letters = 0, others = 0;
  for (size_t i = 0; i < length; i++) {
    const unsigned char before = i > 0 ? bytes[i - 1] : ' ',
                        after = i + 1 < length ? bytes[i + 1] : ' ';
    letters = bytes[i] >= 0xC0 ? letters + (bytes[i] != before) : 0;
    others = bytes[i] >= 0x80 && bytes[i] != 0xA0 ? others + (bytes[i] != before) : 0;
    const bool is_sign = bytes[i] >= 0x80 &&
                         (strchr(signs, bytes[i]) || (bytes[i] == 0xB3 && !strchr("mMtn", before)));
    const bool is_degree = (bytes[i] == 0xF8 || bytes[i] == 0xA1) && !isalpha(before) &&
                           (after == 'C' || after == 'F');
    if (letters >= 3 || others >= 4 || is_degree || (is_sign && isalpha(before) && isalpha(after)))
      return true;
  }
  return false;
}

static bool keep_ascii(const char *bytes, size_t length, char *text) {
  for (size_t i = 0; i < length; i++) {
    if ((unsigned char)bytes[i] < '\t')
      return false;
    if (bytes[i] & 0x80)
      text = stpcpy(text, UNREAD_CHARACTER);
    else
      *text++ = bytes[i];
  }
  *text = '\0';
  return true;
}

static bool convert_legacy(const char *bytes, size_t length, char *text) {
  return (!is_another_code_page((const unsigned char *)bytes, length) &&
          convert("WINDOWS-1252", bytes, length, text, 3 * length)) ||
         keep_ascii(bytes, length, text);
}

int text_unread_line(const char *text) {
  const char *unread = strstr(text, UNREAD_CHARACTER);
  int line = unread != NULL;
  for (; unread && text < unread; text++)
    line += *text == '\n';
  return line;
}

void text_make_plain(char *text) {
  static const char *const plain_forms[][2] = {
      {"\r\n", "\n"},  {"\r", "\n"},     {"\x1A", ""},     {"\uFEFF", ""},   {"\u200B", ""},
      {"\u2212", "-"}, {"\u2013", "-"},  {"\u2011", "-"},  {"\u00A0", " "},  {"\u202F", " "},
      {"\u2009", " "}, {"\u201C", "\""}, {"\u201D", "\""}, {"\u00D7", "*"},  {"\uFF08", "("},
      {"\uFF09", ")"}, {"\u2028", " "},  {"\u2029", " "},  {"\xC2\x85", " "}};
  char *out = text;
  for (const char *at = text; *at;) {
    int form = (*at >= ' ' && *at <= '~') || *at == '\n' ? COUNT_OF(plain_forms) : 0;
    while (form < COUNT_OF(plain_forms) &&
           strncmp(at, plain_forms[form][0], strlen(plain_forms[form][0])) != 0)
      form++;
    if (form == COUNT_OF(plain_forms)) {
      *out++ = *at++;
      continue;
    }
    at += strlen(plain_forms[form][0]);
    if (*plain_forms[form][1])
      *out++ = *plain_forms[form][1];
  }
  *out = '\0';
}

talik_status text_decode(arena *memory, const char *source, const char *bytes, size_t length,
                         const char **text, talik_error *error) {
  char *decoded;
  NEW(memory, decoded, 3 * length + 1);
  const char *encoding = encoding_of(bytes, length);
  if (!convert(encoding, bytes, length, decoded, 3 * length) &&
      !(text_equal(encoding, "UTF-8") && convert_legacy(bytes, length, decoded)))
    return FAIL_INPUT(error, "%s: the file is not text%s. Save it as UTF-8 text", source,
                      strncmp(bytes, "PK", 2) == 0 ? " but a workbook or an archive" : "");
  text_make_plain(decoded);
  *text = decoded;
  return TALIK_OK;
}

talik_status text_file_read(arena *memory, const char *path, const char **text,
                            talik_error *error) {
  char *bytes;
  size_t length;
  TRY(file_read(memory, path, LARGEST_TEXT_FILE, &bytes, &length, error));
  return text_decode(memory, path, bytes, length, text, error);
}
