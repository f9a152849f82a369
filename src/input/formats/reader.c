#include "input/formats/reader.h"

#include "input/formats/file.h"
#include "input/formats/short_form.h"

#include <string.h>

enum { MOST_PROBLEMS = 20, MOST_ITEMS = 2000 };

static void list_add(arena *memory, const char ***list, int *count, const char *text) {
  for (int i = 0; i < *count; i++)
    if (text_equal((*list)[i], text))
      return;
  const char **grown = arena_grow(memory, (void *)*list, *count, sizeof *grown);
  if (grown) {
    grown[(*count)++] = text;
    *list = grown;
  }
}

static const char *placed(arena *memory, const node *at, const char *format, va_list arguments)
    PRINTF_LIKE(3, 0);
static const char *placed(arena *memory, const node *at, const char *format, va_list arguments) {
  text_buffer message = {.memory = memory};
  if (at)
    text_add(&message, "%s: ", node_place(memory, at));
  text_add_list(&message, format, arguments);
  return text_of(&message);
}

void reader_fail(reader *in, const node *at, const char *format, ...) {
  if (in->status == TALIK_OK)
    in->status = TALIK_BAD_INPUT;
  if (in->problem_count >= MOST_PROBLEMS)
    return;
  va_list arguments;
  va_start(arguments, format);
  list_add(in->memory, &in->problems, &in->problem_count,
           placed(in->memory, at, format, arguments));
  va_end(arguments);
}

void reader_warn(reader *in, const node *at, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  list_add(in->memory, &in->warnings, &in->warning_count,
           placed(in->memory, at, format, arguments));
  va_end(arguments);
}

double *reader_defer_warning(reader *in, const node *at, const char *before, const char *after) {
  deferred_warning *added = arena_array(in->memory, 1, sizeof *added);
  if (!added)
    return NULL;
  before = text_format(in->memory, "%s: %s", node_place(in->memory, at), before);
  *added = (deferred_warning){before, after, NAN, in->deferred};
  in->deferred = added;
  return &added->number;
}

void reader_note(reader *in, const node *at, const char *format, ...) {
  text_buffer note = {.memory = in->memory};
  if (at && at->parent)
    text_add(&note, "%s: ", node_path(in->memory, at));
  va_list arguments;
  va_start(arguments, format);
  text_add_list(&note, format, arguments);
  va_end(arguments);
  list_add(in->memory, &in->notes, &in->note_count, text_valid(in->memory, text_of(&note)));
}

bool reader_accept(reader *in, const node *at, talik_status status, const talik_error *error) {
  if (status == TALIK_OK)
    return true;
  if (status != TALIK_OUT_OF_MEMORY)
    reader_fail(in, at, "%s", error->message);
  if (status != TALIK_BAD_INPUT)
    in->status = status;
  return false;
}

static void refuse_short_form(reader *in, const node *map) {
  const node *value = short_form_of(map), *added = map->items[map->count - 1];
  const char *path = node_path(in->memory, map);
  if (value->kind == NODE_LIST)
    reader_fail(in, added,
                "%s is a list, which has no such key. Name an item by its number, 0 to %d, or give "
                "all of %s anew",
                path, value->count - 1, path);
  else
    reader_fail(in, added, "%s is '%s', which this key cannot be added to. Give all of %s anew",
                path, value->text, path);
}

static void refuse_unknown_key(reader *in, const node *map, const node *item) {
  double digits;
  if (text_scan_number(item->key, &digits) != item->key && !*item->text && !item->count)
    reader_fail(in, item, "'%s' stands alone after a comma. Write numbers with a decimal point",
                item->key);
  else
    reader_fail(in, item, "unknown key '%s'. %s", item->key,
                text_suggest(in->memory, item->key, map->asked));
}

void reader_check_keys(reader *in, const node *root) {
  for (int i = 0; i < root->count; i++) {
    const node *item = root->items[i];
    bool known = root->asked_count == 0;
    for (int k = 0; k < root->asked_count; k++)
      known = known || text_equal(root->asked[k], item->key);
    if (known && !short_form_of(root)) {
      reader_check_keys(in, item);
      continue;
    }
    const int before = in->problem_count;
    if (short_form_of(root))
      refuse_short_form(in, root);
    else
      refuse_unknown_key(in, root, item);
    /* A misspelt key also shows as a missing one: put the cause first. */
    if (in->problem_count > before) {
      const char *newest = in->problems[before];
      memmove((void *)(in->problems + 1), (void *)in->problems, (size_t)before * sizeof newest);
      in->problems[0] = newest;
    }
  }
}

talik_status reader_verdict(const reader *in, talik_error *error) {
  text_buffer all = {.memory = in->memory};
  for (int i = 0; i < in->problem_count; i++)
    text_add(&all, "%s%s", i ? "\n" : "", in->problems[i]);
  if (in->problem_count >= MOST_PROBLEMS)
    text_add(&all, "\nthere may be more. Mend these first");
  if (in->status != TALIK_OK)
    error_set(error, "%s", text_of(&all));
  return arena_verdict(in->memory, in->status, error);
}

node *read_key(reader *in, node *map, const char *key) {
  enum { MOST_ASKED = 96 };
  if (!map || map->kind != NODE_MAP)
    return NULL;
  if (!map->asked)
    map->asked = arena_array(in->memory, MOST_ASKED + 1, sizeof *map->asked);
  bool is_new = map->asked && map->asked_count < MOST_ASKED;
  for (int k = 0; is_new && k < map->asked_count; k++)
    is_new = !text_equal(map->asked[k], key);
  if (is_new)
    map->asked[map->asked_count++] = key;
  return node_find(map, key);
}

node *read_required(reader *in, node *map, const char *key) {
  node *found = read_key(in, map, key);
  if (!found && map && map->kind == NODE_MAP)
    reader_fail(in, map, "the key '%s' is missing. Add it", key);
  return found;
}

static bool is_kind(reader *in, const node *at, node_kind kind, const char *example) {
  static const char *const kinds[] = {"a single value", "a list", "keys with values"};
  if (short_form_of(at)) {
    refuse_short_form(in, at);
    return false;
  }
  if (!at || (at->kind == kind && (kind != NODE_SCALAR || *at->text)))
    return at != NULL;
  const bool is_empty = at->kind == NODE_SCALAR && !*at->text;
  reader_fail(in, at, "expected %s but found %s. Write %s", kinds[kind],
              is_empty ? "nothing" : kinds[at->kind], example);
  return false;
}

node *read_as(reader *in, node *at, node_kind kind, const char *example) {
  return is_kind(in, at, kind, example) ? at : NULL;
}

node *read_list(reader *in, node *at, const char *example) {
  node *list = read_as(in, at, NODE_LIST, example);
  if (!list || list->count <= MOST_ITEMS)
    return list;
  reader_fail(in, list, "%d items pass the limit of %d. Join some, or leave them out", list->count,
              MOST_ITEMS);
  return NULL;
}

double read_number(reader *in, const node *at, quantity kind, value_range allowed,
                   double fallback) {
  talik_error error;
  double value;
  if (!is_kind(in, at, NODE_SCALAR, "a number") ||
      !reader_accept(in, at, units_parse(at->text, kind, &value, &error), &error))
    return fallback;
  if (range_holds(allowed, value))
    return value;
  reader_fail(in, at, "%s is out of range: it must be %s", at->text,
              range_text(in->memory, allowed, quantity_unit(kind)));
  return fallback;
}

int read_integer(reader *in, const node *at, int low, int high, int fallback) {
  const double value = read_number(in, at, QUANTITY_NUMBER, BETWEEN(low, high), fallback);
  if (value != floor(value))
    reader_fail(in, at, "%g is not a whole number. Give one from %d to %d", value, low, high);
  return (int)value;
}

const char *read_text(reader *in, const node *at, const char *fallback) {
  return is_kind(in, at, NODE_SCALAR, "a name or a line of text") ? at->text : fallback;
}

int read_choice(reader *in, const node *at, const char *const *names, int fallback) {
  const char *text = read_text(in, at, NULL);
  for (int i = 0; text && names[i]; i++)
    if (strcasecmp(text, names[i]) == 0)
      return i;
  if (text)
    reader_fail(in, at, "'%s' is not known here. %s", text, text_suggest(in->memory, text, names));
  return fallback;
}

bool read_flag(reader *in, const node *at, bool fallback) {
  static const char *const words[] = {"false", "true", "no", "yes", "off", "on", NULL};
  return read_choice(in, at, words, fallback) % 2 == 1;
}

const char *read_path(reader *in, const node *at) {
  const char *text = read_text(in, at, NULL);
  if (!text)
    return NULL;
  const char *path = path_join(in->memory, at->from.folder, text);
  /* A path that was typed after --set may also start from the working folder. */
  if (at->from.line == 0 && !file_exists(path) && file_exists(text))
    path = text;
  /* A case written on Windows. */
  char *forward = strchr(path, '\\') ? arena_array(in->memory, strlen(path) + 1, 1) : NULL;
  for (size_t i = 0; forward && path[i]; i++)
    forward[i] = (char)(path[i] == '\\' ? '/' : path[i]);
  path = forward && !file_exists(path) && file_exists(forward) ? forward : path;
  list_add(in->memory, &in->files, &in->file_count, path);
  return path;
}

bool read_pair(reader *in, const node *at, quantity first, quantity second, double pair[2]) {
  if (!is_kind(in, at, NODE_LIST, "two numbers in brackets, such as [35, 40]"))
    return false;
  if (at->count != 2) {
    reader_fail(in, at, "expected two numbers but found %d. Write decimals with a point",
                at->count);
    return false;
  }
  pair[0] = read_number(in, at->items[0], first, ANY_VALUE, NAN);
  pair[1] = read_number(in, at->items[1], second, ANY_VALUE, NAN);
  return !isnan(pair[0]) && !isnan(pair[1]);
}
