/* Documents from and to YAML text, through libyaml's events. */
#include "input/formats/decode.h"
#include "input/formats/document.h"
#include "input/formats/file.h"

#include <limits.h>
#include <string.h>
#include <yaml.h>

/* Aliases count as the nodes that they stand for. */
enum { DEEPEST = 32, MOST_NODES = 500000, MOST_KEYS = 2000, MOST_ANCHORS = 1000 };

typedef struct {
  const char *name;
  const node *value;
  int size, height;
} anchor;

typedef struct {
  arena *memory;
  yaml_parser_t parser;
  yaml_event_t event;
  const char *text;
  origin from;
  bool is_resolved; /* we wrote it, and write no nulls; release 0.1.0 left the word unquoted */
  int most_nodes, nodes, deepest, anchor_count;
  anchor *anchors;
  talik_error *error;
} loader;

static void release_loader(void *context) {
  loader *in = context;
  yaml_event_delete(&in->event);
  yaml_parser_delete(&in->parser);
}

static talik_status fail_at(const loader *in, size_t line, const char *cause) {
  if (!in->from.line)
    return FAIL_INPUT(in->error, "%s: %s", in->from.file, cause);
  return FAIL_INPUT(in->error, "%s:%zu: %s", in->from.file, line + 1, cause);
}

static bool has_unclosed_bracket(const char *text, size_t from_line) {
  int open = 0;
  for (size_t line = 0; *text; line += *text++ == '\n')
    if (line >= from_line)
      open += (*text == '[' || *text == '{') - (*text == ']' || *text == '}');
  return open > 0;
}

/* libyaml notices a missing colon, quote or bracket only on a later line, and gives no line at all
 * for a control character. */
static size_t line_of_problem(const loader *in) {
  const yaml_parser_t *parser = &in->parser;
  size_t line = 0;
  if (parser->error == YAML_READER_ERROR) {
    for (size_t i = 0; i < parser->problem_offset && in->text[i]; i++)
      line += in->text[i] == '\n';
    return line;
  }
  const char *context = parser->context ? parser->context : "";
  line = parser->context_mark.line;
  if (strstr(context, "simple key") || strstr(context, "quoted scalar") ||
      (strstr(context, "parsing a flow") && has_unclosed_bracket(in->text, line)))
    return line;
  return parser->problem_mark.line;
}

static talik_status next_event(loader *in) {
  yaml_event_delete(&in->event);
  if (yaml_parser_parse(&in->parser, &in->event))
    return TALIK_OK;
  if (in->parser.error == YAML_MEMORY_ERROR)
    return TALIK_OUT_OF_MEMORY;
  const char *context = in->parser.context
                            ? text_format(in->memory, " %s from line %zu", in->parser.context,
                                          in->parser.context_mark.line + 1)
                            : "";
  return fail_at(in, line_of_problem(in),
                 text_format(in->memory,
                             "this is not valid YAML: %s%s. Indent with spaces, not tabs, close "
                             "every bracket, and put a formula with ':' or ',' in quotes",
                             in->parser.problem, context));
}

static talik_status count_nodes(loader *in, int added, int depth) {
  in->nodes += added;
  in->deepest = depth > in->deepest ? depth : in->deepest;
  if (in->nodes <= in->most_nodes && depth <= DEEPEST)
    return TALIK_OK;
  return fail_at(in, in->event.start_mark.line,
                 text_format(in->memory,
                             "the file, with its aliases expanded, passes the limit of %d values "
                             "nested %d deep. Put long tables in CSV files",
                             in->most_nodes, DEEPEST));
}

static talik_status load_alias(loader *in, int depth, node **loaded) {
  for (int i = in->anchor_count - 1; i >= 0; i--)
    if (text_equal(in->anchors[i].name, (const char *)in->event.data.alias.anchor)) {
      TRY(count_nodes(in, in->anchors[i].size, depth + in->anchors[i].height));
      *loaded = node_copy(in->memory, in->anchors[i].value);
      return *loaded ? TALIK_OK : TALIK_OUT_OF_MEMORY;
    }
  return fail_at(in, in->event.start_mark.line,
                 "the alias names no anchor above it. Define the anchor first, with &name");
}

static talik_status load_node(loader *in, int depth, node **loaded);

static talik_status load_entry(loader *in, int depth, node *map) {
  const size_t line = in->event.start_mark.line;
  node *key, *value;
  TRY(load_node(in, depth + 1, &key));
  if (key->kind != NODE_SCALAR || map->count >= MOST_KEYS)
    return fail_at(in, line, "a key must be a plain name, one of at most 2000. Check the brackets");
  const node *earlier = node_find(map, key->text);
  if (earlier)
    return fail_at(in, line,
                   text_format(in->memory,
                               "the key '%s' is given twice, first on line %d. Keep one", key->text,
                               earlier->from.line));
  TRY(next_event(in));
  TRY(load_node(in, depth + 1, &value));
  value->from.line = key->from.line;
  return node_put(in->memory, map, key->text, value) ? TALIK_OK : TALIK_OUT_OF_MEMORY;
}

/* `<<` brings in a map's keys, or those of a list of maps, of which the earlier one wins. */
static talik_status merge_keys(loader *in, node *map) {
  const node *merged = node_find(map, "<<");
  if (!merged)
    return TALIK_OK;
  node_remove(map, "<<");
  for (int m = 0; m < (merged->kind == NODE_LIST ? merged->count : 1); m++) {
    const node *source = merged->kind == NODE_LIST ? merged->items[m] : merged;
    if (source->kind != NODE_MAP || map->count + source->count > MOST_KEYS)
      return fail_at(
          in, (size_t)merged->from.line - 1,
          "'<<' takes up to 2000 keys with values. Write '<<: *name' or '<<: [*first, *second]'");
    for (int i = 0; i < source->count; i++)
      if (!node_find(map, source->items[i]->key))
        node_put(in->memory, map, source->items[i]->key, source->items[i]);
  }
  return TALIK_OK;
}

static talik_status load_items(loader *in, int depth, node *parent) {
  for (;;) {
    node *item;
    TRY(next_event(in));
    if (in->event.type == YAML_SEQUENCE_END_EVENT || in->event.type == YAML_MAPPING_END_EVENT)
      break;
    if (parent->kind == NODE_MAP) {
      TRY(load_entry(in, depth, parent));
      continue;
    }
    TRY(load_node(in, depth + 1, &item));
    if (!node_put(in->memory, parent, NULL, item))
      return TALIK_OUT_OF_MEMORY;
  }
  return merge_keys(in, parent);
}

static bool spells_null(const char *text) {
  return text_equal(text, "~") || text_equal(text, "null");
}

static const char *scalar_text(const loader *in) {
  const char *text = text_trimmed(in->memory, (const char *)in->event.data.scalar.value,
                                  in->event.data.scalar.length);
  return spells_null(text) && in->event.data.scalar.plain_implicit && !in->is_resolved ? "" : text;
}

static talik_status load_node(loader *in, int depth, node **loaded) {
  if (in->event.type == YAML_ALIAS_EVENT)
    return load_alias(in, depth, loaded);
  const int nodes_before = in->nodes, deepest_before = in->deepest;
  in->deepest = 0;
  TRY(count_nodes(in, 1, depth));
  const bool is_scalar = in->event.type == YAML_SCALAR_EVENT;
  /* The anchor is the first member of all three kinds of event. */
  const char *name = (const char *)in->event.data.scalar.anchor;
  name = name ? text_format(in->memory, "%s", name) : NULL;
  origin from = in->from;
  from.line = from.line ? (int)in->event.start_mark.line + 1 : 0;
  const node_kind container = in->event.type == YAML_MAPPING_START_EVENT ? NODE_MAP : NODE_LIST;
  *loaded = node_create(in->memory, is_scalar ? NODE_SCALAR : container,
                        is_scalar ? scalar_text(in) : NULL, from);
  if (!*loaded)
    return TALIK_OUT_OF_MEMORY;
  if (strstr((*loaded)->text, UNREAD_CHARACTER))
    return fail_at(in, in->event.start_mark.line, UNREAD_CAUSE ". Save the file as UTF-8");
  if (!is_scalar)
    TRY(load_items(in, depth, *loaded));
  if (name && in->anchor_count == MOST_ANCHORS)
    return fail_at(in, in->event.start_mark.line, "there are over 1000 anchors. Use fewer");
  if (name)
    APPEND(in->memory, in->anchors, in->anchor_count,
           (anchor){name, *loaded, in->nodes - nodes_before, in->deepest - depth});
  in->deepest = deepest_before > in->deepest ? deepest_before : in->deepest;
  return TALIK_OK;
}

static talik_status parse(arena *memory, const char *yaml, origin from, bool is_resolved,
                          node **root, talik_error *error) {
  /* A value that is written out takes two characters or more, so only aliases can pass this. */
  const int most_nodes = MOST_NODES + (is_resolved ? (int)(strnlen(yaml, INT_MAX / 2) / 2) : 0);
  loader *in;
  NEW(memory, in, 1);
  *in = (loader){.memory = memory,
                 .text = yaml,
                 .from = from,
                 .is_resolved = is_resolved,
                 .most_nodes = most_nodes,
                 .error = error};
  if (!yaml_parser_initialize(&in->parser))
    return TALIK_OUT_OF_MEMORY;
  TRY(arena_own(memory, release_loader, in));
  yaml_parser_set_input_string(&in->parser, (const unsigned char *)yaml, strlen(yaml));
  *root = node_create(memory, NODE_SCALAR, NULL, from);
  if (!*root)
    return TALIK_OUT_OF_MEMORY;
  while (in->event.type != YAML_STREAM_END_EVENT) {
    const bool starts_document = in->event.type == YAML_DOCUMENT_START_EVENT;
    TRY(next_event(in));
    if (!starts_document || (in->event.type == YAML_SCALAR_EVENT && !*scalar_text(in)))
      continue;
    if (in->nodes > 0)
      return fail_at(in, in->event.start_mark.line,
                     "a second YAML document starts here. Keep one to a file");
    TRY(load_node(in, 0, root));
  }
  return TALIK_OK;
}

talik_status document_parse(arena *memory, const char *yaml, origin from, node **root,
                            talik_error *error) {
  return parse(memory, yaml, from, false, root, error);
}

talik_status document_parse_resolved(arena *memory, const char *yaml, origin from, node **root,
                                     talik_error *error) {
  return parse(memory, yaml, from, true, root, error);
}

talik_status document_read(arena *memory, const char *path, node **root, talik_error *error) {
  const char *yaml;
  TRY(text_file_read(memory, path, &yaml, error));
  const origin from = {text_format(memory, "%s", path), path_folder(memory, path), 1};
  TRY(document_parse(memory, yaml, from, root, error));
  if ((*root)->kind != NODE_MAP)
    return FAIL_INPUT(error, "%s:1: the file %s. Write YAML lines of the form 'key: value'", path,
                      (*root)->count || *(*root)->text ? "holds no keys" : "is empty");
  return TALIK_OK;
}

static int collect_output(void *context, unsigned char *bytes, size_t length) {
  text_add_bytes(context, (const char *)bytes, length);
  return 1;
}

static bool emit_scalar(yaml_emitter_t *emitter, const char *text) {
  yaml_event_t event;
  return yaml_scalar_event_initialize(&event, NULL, NULL, (yaml_char_t *)text, -1, true, true,
                                      spells_null(text) ? YAML_SINGLE_QUOTED_SCALAR_STYLE
                                                        : YAML_ANY_SCALAR_STYLE) &&
         yaml_emitter_emit(emitter, &event);
}

static bool emit_node(yaml_emitter_t *emitter, const node *at) {
  if (at->kind == NODE_SCALAR)
    return emit_scalar(emitter, at->text);
  yaml_event_t event;
  const bool is_map = at->kind == NODE_MAP;
  bool sound = (is_map ? yaml_mapping_start_event_initialize(&event, NULL, NULL, true,
                                                             YAML_BLOCK_MAPPING_STYLE)
                       : yaml_sequence_start_event_initialize(&event, NULL, NULL, true,
                                                              YAML_FLOW_SEQUENCE_STYLE)) &&
               yaml_emitter_emit(emitter, &event);
  for (int i = 0; sound && i < at->count; i++)
    sound =
        (!is_map || emit_scalar(emitter, at->items[i]->key)) && emit_node(emitter, at->items[i]);
  return sound &&
         (is_map ? yaml_mapping_end_event_initialize
                 : yaml_sequence_end_event_initialize)(&event) &&
         yaml_emitter_emit(emitter, &event);
}

talik_status document_emit(arena *memory, const node *root, const char **yaml) {
  text_buffer text = {.memory = memory};
  yaml_emitter_t emitter;
  yaml_event_t event;
  if (!yaml_emitter_initialize(&emitter))
    return TALIK_OUT_OF_MEMORY;
  yaml_emitter_set_output(&emitter, collect_output, &text);
  yaml_emitter_set_unicode(&emitter, true);
  yaml_emitter_set_width(&emitter, 100);
  const bool sound = yaml_stream_start_event_initialize(&event, YAML_UTF8_ENCODING) &&
                     yaml_emitter_emit(&emitter, &event) &&
                     yaml_document_start_event_initialize(&event, NULL, NULL, NULL, true) &&
                     yaml_emitter_emit(&emitter, &event) && emit_node(&emitter, root) &&
                     yaml_document_end_event_initialize(&event, true) &&
                     yaml_emitter_emit(&emitter, &event) && yaml_emitter_flush(&emitter);
  yaml_emitter_delete(&emitter);
  *yaml = text_of(&text);
  return sound ? TALIK_OK : TALIK_OUT_OF_MEMORY;
}
