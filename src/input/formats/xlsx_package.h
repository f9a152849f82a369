/* A workbook's container: a ZIP archive of XML parts, each of which is read as a stream. */
#pragma once

#include "base/text.h"

typedef struct {
  arena *memory;
  const char *source;
  struct zip *archive;
  size_t unpacked; /* so far, since several sheets may name one part */
  talik_error *error;
} xlsx_package;

/* Names come without their prefix. `text` is what stands since the last tag. `close` may be NULL.
 */
typedef struct {
  talik_status (*open)(void *context, const char *name, const char **attributes);
  talik_status (*close)(void *context, const char *name, const char *text);
  void *context;
} xml_listener;

/* Refuses an archive that would unpack past the limit, before any of it is unpacked. The bytes must
 * outlive the arena's use. */
talik_status xlsx_package_open(arena *memory, const char *source, const char *bytes, size_t length,
                               xlsx_package *package, talik_error *error);

bool xlsx_package_has(const xlsx_package *package, const char *part);
talik_status xlsx_package_read(xlsx_package *package, const char *part, xml_listener listener);

talik_status xlsx_refuse_damage(const xlsx_package *package, const char *cause);

/* Empty if there is none. */
const char *xml_attribute(const char **attributes, const char *name);
bool xml_flag(const char **attributes, const char *name);
/* A whole number from 0 to 10⁹, or else -1. */
int xml_index(const char *text);
