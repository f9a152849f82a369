#include "input/formats/document.h"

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
                   .from = target->from,
                   .unit = target->unit};
  for (int i = 0; i < target->count; i++)
    target->items[i]->parent = target;
}

static void add_path(text_buffer *path, const node *at) {
  if (!at->parent)
    return;
  add_path(path, at->parent);
  text_add(path, "%s", at->parent->parent ? "." : "");
  if (at->key) {
    text_add(path, "%s", at->key);
    return;
  }
  int index = 0;
  while (index < at->parent->count && at->parent->items[index] != at)
    index++;
  text_add(path, "%d", index);
}

const char *node_path(arena *memory, const node *at) {
  text_buffer path = {.memory = memory};
  add_path(&path, at);
  return text_of(&path);
}

const char *node_place(arena *memory, const node *at) {
  enum { LONGEST_SETTING = 400 }; /* a longer one would crowd the cause out of a message */
  text_buffer place = {.memory = memory};
  const bool is_long = !at->from.line && strlen(at->from.file) > LONGEST_SETTING;
  const size_t key = strcspn(at->from.file, "=");
  if (is_long && at->from.file[key])
    text_add(&place, "%.*s=...", (int)key, at->from.file);
  else
    text_add(&place, "%s", at->from.file);
  if (at->from.line)
    text_add(&place, ":%d", at->from.line);
  text_add(&place, "%s", at->parent ? ": " : "");
  add_path(&place, at);
  return text_of(&place);
}
