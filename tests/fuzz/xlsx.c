/* Workbooks. A changed byte in an archive seldom passes its checksum, so an input that is no
 * archive is taken as a workbook's parts, with form feeds between them, and is packed here. */
#include "input/formats/xlsx.h"
#include "fuzz.h"
#include "input/formats/csv_layout.h"

#include <string.h>
#include <zip.h>

static const char *const part_names[] = {"_rels/.rels",
                                         "xl/_rels/workbook.xml.rels",
                                         "xl/workbook.xml",
                                         "xl/styles.xml",
                                         "xl/sharedStrings.xml",
                                         "xl/worksheets/sheet1.xml",
                                         "xl/worksheets/sheet2.xml"};

static const char *pack(arena *memory, const char *parts, size_t *length) {
  zip_source_t *target = zip_source_buffer_create(NULL, 0, 0, NULL);
  zip_t *archive = zip_open_from_source(target, ZIP_TRUNCATE, NULL);
  zip_stat_t facts;
  zip_source_keep(target);
  for (int p = 0; p < COUNT_OF(part_names); p++) {
    const size_t size = strcspn(parts, "\f");
    const zip_int64_t index =
        zip_file_add(archive, part_names[p], zip_source_buffer(archive, parts, size, 0), 0);
    zip_set_file_compression(archive, (zip_uint64_t)index, ZIP_CM_STORE, 0);
    parts += size + (parts[size] != '\0');
  }
  if (zip_close(archive) != 0 || zip_source_stat(target, &facts) != 0 ||
      zip_source_open(target) != 0)
    abort();
  char *bytes = arena_array(memory, facts.size + 1, 1);
  *length = (size_t)zip_source_read(target, bytes, facts.size);
  zip_source_close(target);
  zip_source_free(target);
  return bytes;
}

static talik_status parse(arena *memory, const char *bytes, size_t length, talik_error *error) {
  static const char *const sheets[] = {NULL, "1", "Data"};
  const char *wanted = sheets[length % COUNT_OF(sheets)];
  csv_table sheet;
  if (!is_workbook(bytes, length))
    bytes = pack(memory, bytes, &length);
  TRY(xlsx_parse(memory, "fuzz.xlsx", bytes, length, wanted, &sheet, error));
  return csv_find_layout(memory, &sheet, error);
}
