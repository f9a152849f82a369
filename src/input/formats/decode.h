/* Text files as people save them, made plain. */
#pragma once

#include "base/text.h"

/* Which code page a file has cannot be told from it. In any but Windows-1252, each byte beyond
 * ASCII becomes this sign. */
#define UNREAD_CHARACTER "\u2BD1"
#define UNREAD_CAUSE "the text is in a legacy code page other than Windows-1252"

/* The first line of a decoded text with that sign, or 0. */
int text_unread_line(const char *text);

/* From UTF-8, UTF-16, UTF-32 or else Windows-1252, with any line ends, to UTF-8 with LF.
 * Typographic minus signs, quotes and spaces become their ASCII forms. `source` names the file in
 * messages. */
talik_status text_decode(arena *memory, const char *source, const char *bytes, size_t length,
                         const char **text, talik_error *error);

/* The last of those steps, in place, for text that is UTF-8 already. */
void text_make_plain(char *text);

talik_status text_file_read(arena *memory, const char *path, const char **text, talik_error *error);
