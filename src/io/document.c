#include "io/document.h"

#include "io/decode.h"

#include <string.h>

node *node_create(arena *memory, node_kind kind, const char *text, origin from) {
  node *created = arena_array(memory, 1, sizeof *created);
  if (created)
    *created = (node){.kind = kind, .text = text ? text : "", .from = from};
  return created;
}

node *node_find(const node *map, const char *key) {
  for (int i = 0; map && map->kind == NODE_MAP && i < map->count; i++)
    if (text_equal(map->items[i]->key, key))
      return map->items[i];
  return NULL;
}

static node *append(arena *memory, node *parent, const char *key, node *item) {
  node **items =
      parent && item ? arena_grow(memory, parent->items, parent->count, sizeof(node *)) : NULL;
  if (!items)
    return NULL;
  parent->items = items;
  parent->items[parent->count++] = item;
  item->parent = parent;
  item->key = key;
  return item;
}

node *node_put(arena *memory, node *parent, const char *key, node *item) {
  node *earlier = key && item ? node_find(parent, key) : NULL;
  if (!earlier)
    return append(memory, parent, key, item);
  node_become(earlier, item);
  earlier->from = item->from;
  return earlier;
}

node *node_copy(arena *memory, const node *original) {
  node *copy = node_create(memory, original->kind, original->text, original->from);
  for (int i = 0; copy && i < original->count; i++)
    if (!append(memory, copy, original->items[i]->key, node_copy(memory, original->items[i])))
      return NULL;
  return copy;
}

void node_remove(node *map, const char *key) {
  int kept = 0;
  for (int i = 0; i < map->count; i++)
    if (!text_equal(map->items[i]->key, key))
      map->items[kept++] = map->items[i];
  map->count = kept;
}

void node_become(node *target, const node *source) {
  if (!source)
    return;
  *target = (node){.kind = source->kind,
                   .text = source->text,
                   .items = source->items,
                   .count = source->count,
                   .key = target->key,
                   .parent = target->parent,
                   .from = target->from};
  for (int i = 0; i < target->count; i++)
    target->items[i]->parent = target;
}

static void add_path(text_buffer *path, const node *at) {
  if (!at->parent)
    return;
  add_path(path, at->parent);
  text_add(path, "%s", at->parent->parent ? "." : ": ");
  if (at->key) {
    text_add(path, "%s", at->key);
    return;
  }
  int index = 0;
  while (index < at->parent->count && at->parent->items[index] != at)
    index++;
  text_add(path, "%d", index);
}

const char *node_place(arena *memory, const node *at) {
  text_buffer place = {.memory = memory};
  text_add(&place, "%s", at->from.file);
  if (at->from.line)
    text_add(&place, ":%d", at->from.line);
  add_path(&place, at);
  return text_of(&place);
}

/* The child that one step of a dotted key names, made if need be. */
static talik_status step_into(arena *memory, node **at, const char *step, origin from,
                              talik_error *error) {
  node *parent = *at;
  double index;
  if (parent->kind == NODE_LIST) {
    if (!text_is_number(step, &index) || index < 0 || index >= parent->count)
      return FAIL_INPUT(error, "%s: '%s' is a list. Name an item by its number, 0 to %d", from.file,
                        parent->key ? parent->key : "the item", parent->count - 1);
    *at = parent->items[(int)index];
    return TALIK_OK;
  }
  if (parent->kind == NODE_SCALAR) {
    /* A material given by name becomes a map that starts from it. */
    const bool is_material = parent->parent && text_equal(parent->parent->key, "materials");
    node *name = is_material && *parent->text ? node_copy(memory, parent) : NULL;
    node_become(parent, node_create(memory, NODE_MAP, NULL, from));
    node_put(memory, parent, "from", name);
  }
  *at = node_find(parent, step);
  if (!*at)
    *at = node_put(memory, parent, step, node_create(memory, NODE_SCALAR, NULL, from));
  return *at ? TALIK_OK : TALIK_OUT_OF_MEMORY;
}

talik_status document_set(arena *memory, node *root, const char *key, const char *value,
                          talik_error *error) {
  enum { MOST_STEPS = 16 };
  const origin from = {text_format(memory, "%s=%s", key, value), root->from.folder, 0};
  const char *plain;
  node *parsed, *at = root;
  TRY(text_decode(memory, from.file, value, strlen(value), &plain, error));
  TRY(document_parse(memory, plain, from, &parsed, error));
  int steps = 0;
  for (const char *rest = key;; rest++) {
    const size_t length = strcspn(rest, ".");
    if (length == 0 || ++steps > MOST_STEPS)
      return FAIL_INPUT(error, "%s: '%s' is not a key. Write one such as materials.soil.cohesion",
                        from.file, key);
    TRY(step_into(memory, &at, text_trimmed(memory, rest, length), from, error));
    rest += length;
    if (!*rest)
      break;
  }
  node_become(at, parsed);
  at->from = from;
  return TALIK_OK;
}
