#include "input/formats/dxf_records.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
  CODE_START = 0,
  CODE_TEXT = 1,
  CODE_NAME = 2,
  CODE_MORE_TEXT = 3,
  CODE_HANDLE = 5,
  CODE_LAYER = 8,
  CODE_VARIABLE = 9,
  CODE_INVISIBLE = 60,
  CODE_PAPER_SPACE = 67,
  CODE_EMBEDDED = 101,
  CODE_LEADER_TEXT = 304,
  CODE_OWNER = 330,
  CODE_EXTENDED = 1000
};

typedef struct {
  dxf_content *content;
  dxf_group at;
  int clipped_count;
  uint64_t *clipped; /* the handles of those entities */
  talik_error *error;
} scanner;

static talik_status advance(scanner *in) {
  return dxf_advance(&in->content->file, &in->at, in->error);
}

static const char *unit_numbered(double number) {
  static const char *const units[] = {[1] = "in", [2] = "ft",  [4] = "mm",  [5] = "cm",   [6] = "m",
                                      [7] = "km", [10] = "yd", [14] = "dm", [21] = "usft"};
  return number >= 0 && number < COUNT_OF(units) ? units[(int)number] : NULL;
}

static talik_status read_header(scanner *in) {
  while (in->at.code != CODE_START) {
    const dxf_group variable = in->at;
    double number;
    TRY(advance(in));
    if (dxf_is(&variable, CODE_VARIABLE, "$DWGCODEPAGE"))
      dxf_set_code_page(&in->content->file, &in->at);
    if (dxf_is(&variable, CODE_VARIABLE, "$INSUNITS") && dxf_has_number(in->at.code)) {
      TRY(dxf_number(&in->content->file, &in->at, &number, in->error));
      in->content->unit = unit_numbered(number);
    }
  }
  return TALIK_OK;
}

static uint64_t handle_at(const scanner *in) {
  char digits[17] = "";
  memcpy(digits, in->at.value, in->at.length < sizeof digits ? in->at.length : 0);
  return strtoull(digits, NULL, 16);
}

static talik_status read_flag(const scanner *in, bool *flag) {
  double number;
  TRY(dxf_number(&in->content->file, &in->at, &number, in->error));
  *flag = number != 0;
  return TALIK_OK;
}

/* Reads from the start of one entity to the start of the next. An old polyline's vertices follow it
 * as entities of their own. */
static talik_status read_record(scanner *in, dxf_record *read) {
  dxf_content *content = in->content;
  const dxf_file *file = &content->file;
  text_buffer words = {.memory = file->memory};
  char *kind = dxf_folded(file->memory, dxf_text(file, &in->at));
  if (!kind)
    return TALIK_OUT_OF_MEMORY;
  for (char *at = kind; *at; at++)
    *at = (char)toupper((unsigned char)*at);
  *read = (dxf_record){.kind = kind, .layer = "0", .name = "", .start = in->at};
  const bool is_text = text_is_one_of(kind, "|TEXT|MTEXT|ATTRIB|MULTILEADER|MLEADER|");
  const bool has_vertices = text_equal(kind, "POLYLINE");
  bool is_own = true;
  TRY(advance(in));
  while (in->at.code != CODE_START || (has_vertices && dxf_is(&in->at, CODE_START, "VERTEX"))) {
    is_own = is_own && in->at.code != CODE_START && in->at.code != CODE_EMBEDDED;
    const int code = is_own ? in->at.code : -1;
    if (code == CODE_LAYER && in->at.length)
      read->layer = dxf_text(file, &in->at);
    else if (code == CODE_NAME)
      read->name = dxf_text(file, &in->at);
    else if (code == CODE_HANDLE)
      read->handle = handle_at(in);
    else if (code == CODE_PAPER_SPACE || code == CODE_INVISIBLE)
      TRY(read_flag(in, code == CODE_INVISIBLE ? &read->is_invisible : &read->is_on_paper));
    else if (is_text && (code == CODE_TEXT || code == CODE_MORE_TEXT || code == CODE_LEADER_TEXT))
      text_add(&words, "%s", dxf_text(file, &in->at));
    TRY(advance(in));
  }
  if (words.length)
    APPEND(file->memory, content->texts, content->text_count, text_of(&words));
  return TALIK_OK;
}

static talik_status read_records(scanner *in) {
  dxf_content *content = in->content;
  arena *memory = content->file.memory;
  dxf_block *open = NULL;
  while (!dxf_is(&in->at, CODE_START, "ENDSEC")) {
    dxf_record read;
    TRY(read_record(in, &read));
    open = text_equal(read.kind, "ENDBLK") ? NULL : open;
    if (text_is_one_of(read.kind, "|ENDBLK|SEQEND|"))
      continue;
    if (content->count == MOST_DXF_ENTITIES)
      return FAIL_INPUT(in->error,
                        "%s: the drawing has more than %d entities. Save the section alone",
                        content->file.name, MOST_DXF_ENTITIES);
    APPEND(memory, content->records, content->count, read);
    if (text_equal(read.kind, "BLOCK")) {
      const char *key = dxf_folded(memory, read.name);
      if (!key)
        return TALIK_OUT_OF_MEMORY;
      APPEND(memory, content->blocks, content->block_count,
             (dxf_block){read.name, key, content->count, 0});
      open = text_is_one_of(key, "|*model_space|$model_space|")
                 ? NULL
                 : &content->blocks[content->block_count - 1];
    } else if (open) {
      open->count++;
    } else {
      APPEND(memory, content->model, content->model_count, content->count - 1);
    }
  }
  return TALIK_OK;
}

/* A clipped block owns a dictionary with the entry ACAD_FILTER. */
static talik_status read_objects(scanner *in) {
  for (uint64_t owner = 0; !dxf_is(&in->at, CODE_START, "ENDSEC");) {
    owner = in->at.code == CODE_START ? 0 : (in->at.code == CODE_OWNER ? handle_at(in) : owner);
    if (owner && dxf_is(&in->at, CODE_MORE_TEXT, "ACAD_FILTER"))
      APPEND(in->content->file.memory, in->clipped, in->clipped_count, owner);
    TRY(advance(in));
  }
  return TALIK_OK;
}

/* Whatever follows the entities may be cut short, unless it holds more of them. */
static talik_status read_sections(scanner *in) {
  bool has_entities = false;
  while (!(has_entities && dxf_is(&in->at, CODE_START, "EOF"))) {
    const bool is_section = dxf_is(&in->at, CODE_START, "SECTION");
    talik_status status = advance(in);
    const dxf_group name = is_section && status == TALIK_OK ? in->at : (dxf_group){.code = -1};
    if (dxf_is(&name, CODE_NAME, "OBJECTS"))
      status = read_objects(in);
    if (status != TALIK_OK)
      return has_entities && status == TALIK_BAD_INPUT ? TALIK_OK : status;
    if (dxf_is(&name, CODE_NAME, "HEADER"))
      TRY(read_header(in));
    if (dxf_is(&name, CODE_NAME, "ENTITIES") || dxf_is(&name, CODE_NAME, "BLOCKS")) {
      while (in->at.code != CODE_START)
        TRY(advance(in));
      TRY(read_records(in));
      has_entities |= dxf_is(&name, CODE_NAME, "ENTITIES");
    }
  }
  return TALIK_OK;
}

static int by_key(const void *a, const void *b) {
  return strcmp(((const dxf_block *)a)->key, ((const dxf_block *)b)->key);
}

static int by_key_and_name(const void *a, const void *b) {
  const int order = by_key(a, b);
  return order ? order : strcmp(((const dxf_block *)a)->name, ((const dxf_block *)b)->name);
}

static int by_handle(const void *a, const void *b) {
  const uint64_t left = *(const uint64_t *)a, right = *(const uint64_t *)b;
  return (left > right) - (left < right);
}

talik_status dxf_read_content(arena *memory, const char *name, const char *bytes, size_t length,
                              dxf_content *content, talik_error *error) {
  scanner in = {.content = content, .error = error};
  *content = (dxf_content){0};
  TRY(dxf_open(memory, name, bytes, length, &content->file, &in.at, error));
  TRY(read_sections(&in));
  if (content->block_count)
    qsort(content->blocks, (size_t)content->block_count, sizeof(dxf_block), by_key_and_name);
  if (in.clipped_count == 0 || content->count == 0)
    return TALIK_OK;
  qsort(in.clipped, (size_t)in.clipped_count, sizeof *in.clipped, by_handle);
  for (dxf_record *at = content->records; at < content->records + content->count; at++)
    at->is_clipped = bsearch(&at->handle, in.clipped, (size_t)in.clipped_count, sizeof *in.clipped,
                             by_handle) != NULL;
  return TALIK_OK;
}

const dxf_block *dxf_block_named(const dxf_content *content, const char *name) {
  const dxf_block wanted = {.name = name, .key = dxf_folded(content->file.memory, name)};
  const size_t count = (size_t)content->block_count;
  if (count == 0 || !wanted.key)
    return NULL;
  const dxf_block *same = bsearch(&wanted, content->blocks, count, sizeof wanted, by_key_and_name);
  return same ? same : bsearch(&wanted, content->blocks, count, sizeof wanted, by_key);
}

talik_status dxf_read_values(arena *memory, const dxf_file *file, const dxf_record *record,
                             dxf_values *values, talik_error *error) {
  const bool has_vertices = text_equal(record->kind, "POLYLINE");
  dxf_group at = record->start;
  dxf_value *items = NULL;
  int count = 0;
  TRY(dxf_advance(file, &at, error));
  while (at.code != CODE_EMBEDDED &&
         (at.code != CODE_START || (has_vertices && dxf_is(&at, CODE_START, "VERTEX")))) {
    double number = 0;
    const bool is_number = at.code < CODE_EXTENDED && dxf_has_number(at.code);
    if (is_number)
      TRY(dxf_number(file, &at, &number, error));
    if (is_number || at.code == CODE_START)
      APPEND(memory, items, count, (dxf_value){at.code, number});
    TRY(dxf_advance(file, &at, error));
  }
  *values = (dxf_values){count, items};
  return TALIK_OK;
}

int dxf_find(dxf_values values, int code) {
  int i = 0;
  while (i < values.count && values.items[i].code != code)
    i++;
  return i;
}

dxf_values dxf_slice(dxf_values values, int from, int to) {
  to = to < values.count ? to : values.count;
  return from < to ? (dxf_values){to - from, values.items + from} : (dxf_values){0};
}

double dxf_real(dxf_values values, int code, double fallback) {
  const int i = dxf_find(values, code);
  return i < values.count ? values.items[i].number : fallback;
}

int dxf_integer(dxf_values values, int code, int fallback) {
  return (int)fmax(-1e9, fmin(1e9, dxf_real(values, code, fallback)));
}

space_point dxf_point(dxf_values values, int code) {
  return (space_point){dxf_real(values, code, 0), dxf_real(values, code + 10, 0),
                       dxf_real(values, code + 20, 0)};
}

talik_status dxf_points(arena *memory, dxf_values values, int code, space_line *points) {
  *points = (space_line){0};
  for (int i = 0; i < values.count; i++) {
    const dxf_value at = values.items[i];
    if (at.code == code)
      TRY(curve_add_point(memory, points, (space_point){at.number, 0, 0}));
    if (points->count && at.code == code + 10)
      points->points[points->count - 1].y = at.number;
    if (points->count && at.code == code + 20)
      points->points[points->count - 1].z = at.number;
  }
  return TALIK_OK;
}
