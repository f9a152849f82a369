#include "input/formats/xlsx_package.h"

#include "input/formats/file.h"

#include <expat.h>
#include <stdlib.h>
#include <string.h>
#include <zip.h>

/* A cell holds at most 32,767 characters, and no part is nested 20 deep. */
enum { CHUNK = 1 << 16, LONGEST_PIECE = 1 << 20, DEEPEST = 64 };

typedef struct {
  xlsx_package *package;
  xml_listener listener;
  XML_Parser parser;
  talik_status status;
  int depth;
  text_buffer text;
  size_t unheard; /* bytes since the parser last reported anything */
} stream;

talik_status xlsx_refuse_damage(const xlsx_package *package, const char *cause) {
  return FAIL_INPUT(package->error,
                    "%s: the workbook is damaged (%s). Fetch it again, or open it in a spreadsheet "
                    "and save it as .xlsx",
                    package->source, cause);
}

static talik_status refuse_size(const xlsx_package *package) {
  return FAIL_INPUT(package->error,
                    "%s: the workbook unpacks to more than the limit of %d MB. Save the sheet that "
                    "is needed alone, or as CSV",
                    package->source, LARGEST_TABLE_FILE >> 20);
}

static talik_status zip_failure(const xlsx_package *package, zip_error_t *fault) {
  return zip_error_code_zip(fault) == ZIP_ER_MEMORY
             ? TALIK_OUT_OF_MEMORY
             : xlsx_refuse_damage(package, zip_error_strerror(fault));
}

static void discard_archive(void *archive) {
  zip_discard(archive);
}

talik_status xlsx_package_open(arena *memory, const char *source, const char *bytes, size_t length,
                               xlsx_package *package, talik_error *error) {
  zip_error_t fault;
  zip_error_init(&fault);
  zip_source_t *input = zip_source_buffer_create(bytes, length, 0, &fault);
  *package = (xlsx_package){
      memory, source, input ? zip_open_from_source(input, ZIP_RDONLY, &fault) : NULL, 0, error};
  const talik_status status = package->archive ? TALIK_OK : zip_failure(package, &fault);
  zip_error_fini(&fault);
  if (!package->archive) {
    zip_source_free(input);
    return status;
  }
  TRY(arena_own(memory, discard_archive, package->archive));
  zip_uint64_t room = LARGEST_TABLE_FILE;
  for (zip_int64_t i = 0; i < zip_get_num_entries(package->archive, 0); i++) {
    zip_stat_t facts;
    if (zip_stat_index(package->archive, (zip_uint64_t)i, 0, &facts) != 0)
      return zip_failure(package, zip_get_error(package->archive));
    if (facts.size > room)
      return refuse_size(package);
    room -= facts.size;
  }
  return TALIK_OK;
}

bool xlsx_package_has(const xlsx_package *package, const char *part) {
  return zip_name_locate(package->archive, part, ZIP_FL_NOCASE) >= 0;
}

static const char *local_name(const char *name) {
  const char *colon = strchr(name, ':');
  return colon ? colon + 1 : name;
}

const char *xml_attribute(const char **attributes, const char *name) {
  for (; *attributes; attributes += 2)
    if (strcmp(local_name(attributes[0]), name) == 0 && strncmp(attributes[0], "xmlns", 5) != 0)
      return attributes[1];
  return "";
}

bool xml_flag(const char **attributes, const char *name) {
  return text_is_one_of(xml_attribute(attributes, name), "|1|true|");
}

int xml_index(const char *text) {
  const size_t digits = strspn(text, "0123456789");
  return digits > 0 && digits < 10 && !text[digits] ? (int)strtol(text, NULL, 10) : -1;
}

static void settle(stream *from, talik_status status) {
  from->status = status;
  from->unheard = 0;
  if (status != TALIK_OK)
    XML_StopParser(from->parser, XML_FALSE);
}

static void on_open(void *context, const char *name, const char **attributes) {
  stream *from = context;
  from->text.length = 0;
  if (from->status == TALIK_OK)
    settle(from, ++from->depth > DEEPEST
                     ? xlsx_refuse_damage(from->package, "its XML is nested too deep")
                     : from->listener.open(from->listener.context, local_name(name), attributes));
}

static void on_close(void *context, const char *name) {
  stream *from = context;
  from->depth--;
  if (from->status == TALIK_OK && from->listener.close)
    settle(from, from->listener.close(from->listener.context, local_name(name),
                                      from->text.length ? from->text.data : ""));
  from->text.length = 0;
}

static void on_text(void *context, const char *text, int length) {
  stream *from = context;
  text_add_bytes(&from->text, text, (size_t)length);
}

/* No spreadsheet writes one, and its entities could expand without end. */
static void on_doctype(void *context, const char *name, const char *system_id,
                       const char *public_id, int has_subset) {
  stream *from = context;
  (void)name, (void)system_id, (void)public_id, (void)has_subset;
  settle(from, xlsx_refuse_damage(from->package, "its XML declares a document type"));
}

static talik_status feed(stream *from, zip_file_t *file, const char *part, zip_uint64_t size) {
  xlsx_package *package = from->package;
  for (zip_int64_t got = 1; got > 0;) {
    void *chunk = XML_GetBuffer(from->parser, CHUNK);
    if (!chunk)
      return TALIK_OUT_OF_MEMORY;
    got = zip_fread(file, chunk, CHUNK);
    if (got < 0)
      return zip_failure(package, zip_file_get_error(file));
    if ((zip_uint64_t)got > size)
      return xlsx_refuse_damage(package, "it unpacks to more than it states");
    size -= (zip_uint64_t)got;
    if ((from->unheard += (size_t)got) > LONGEST_PIECE)
      return xlsx_refuse_damage(package, "a tag or a text passes the limit of 1 MB");
    if (XML_ParseBuffer(from->parser, (int)got, got == 0) == XML_STATUS_OK)
      continue;
    TRY(from->status);
    const enum XML_Error fault = XML_GetErrorCode(from->parser);
    return fault == XML_ERROR_NO_MEMORY
               ? TALIK_OUT_OF_MEMORY
               : xlsx_refuse_damage(package, text_format(package->memory, "%s in %.80s",
                                                         XML_ErrorString(fault), part));
  }
  return TALIK_OK;
}

talik_status xlsx_package_read(xlsx_package *package, const char *part, xml_listener listener) {
  zip_stat_t facts;
  if (zip_stat(package->archive, part, ZIP_FL_NOCASE, &facts) != 0)
    return xlsx_refuse_damage(package, text_format(package->memory, "it lacks %.80s", part));
  if ((package->unpacked += facts.size) > LARGEST_TABLE_FILE)
    return refuse_size(package);
  zip_file_t *file = zip_fopen_index(package->archive, facts.index, 0);
  if (!file)
    return zip_failure(package, zip_get_error(package->archive));
  stream from = {package, listener, XML_ParserCreate(NULL), .text = {.memory = package->memory}};
  talik_status status = TALIK_OUT_OF_MEMORY;
  if (from.parser) {
    XML_SetUserData(from.parser, &from);
    XML_SetElementHandler(from.parser, on_open, on_close);
    XML_SetCharacterDataHandler(from.parser, on_text);
    XML_SetStartDoctypeDeclHandler(from.parser, on_doctype);
    status = feed(&from, file, part, facts.size);
    XML_ParserFree(from.parser);
  }
  zip_fclose(file);
  return status;
}
