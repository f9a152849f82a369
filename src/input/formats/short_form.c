#include "input/formats/short_form.h"

#include <math.h>
#include <string.h>

node *short_form_of(const node *at) {
  return node_find(at, SHORT_FORM_KEY);
}

void short_form_open(arena *memory, node *at) {
  node *value = at->kind == NODE_LIST || *at->text ? node_copy(memory, at) : NULL;
  node_become(at, node_create(memory, NODE_MAP, NULL, at->from));
  node_put(memory, at, SHORT_FORM_KEY, value);
}

static int index_in(const node *list, const char *key) {
  double index;
  return text_is_number(key, &index) && index == floor(index) && index >= 0 && index < list->count
             ? (int)index
             : -1;
}

static bool names_only_items(const node *map, const node *list) {
  bool all = list->kind == NODE_LIST && map->count > 0;
  for (int i = 0; all && i < map->count; i++)
    all = index_in(list, map->items[i]->key) >= 0;
  return all;
}

void short_form_lay_under(arena *memory, node *upper, const node *lower) {
  if (upper->kind != NODE_MAP || short_form_of(upper))
    return;
  node *merged = node_copy(memory, lower);
  if (!merged)
    return;
  const bool is_list = names_only_items(upper, lower);
  if (!is_list && lower->kind != NODE_MAP)
    short_form_open(memory, merged);
  for (int i = 0; i < upper->count; i++) {
    node *own = upper->items[i];
    node *other = is_list ? merged->items[index_in(merged, own->key)] : node_find(merged, own->key);
    if (other) {
      short_form_lay_under(memory, own, other);
      node_become(other, own);
      other->from = own->from;
    } else {
      node_put(memory, merged, own->key, own);
    }
  }
  node_become(upper, merged);
}

void short_form_expand(arena *memory, node *at, const char *keys) {
  const node *value = short_form_of(at);
  if (!value)
    return;
  node_remove(at, SHORT_FORM_KEY);
  for (const char *rest = keys + 1; *rest; rest += strcspn(rest, "|") + 1) {
    const char *key = text_trimmed(memory, rest, strcspn(rest, "|"));
    if (node_find(at, key))
      short_form_lay_under(memory, node_find(at, key), value);
    else
      node_put(memory, at, key, node_copy(memory, value));
  }
}

void short_form_yield_to(node *at, const char *keys) {
  for (int i = 0; short_form_of(at) && i < at->count; i++)
    if (text_is_one_of(at->items[i]->key, keys))
      node_remove(at, SHORT_FORM_KEY);
}

void short_form_expand_list(arena *memory, node *at, int count) {
  const node *value = short_form_of(at);
  if (!value || value->kind != NODE_SCALAR)
    return;
  node *list = node_create(memory, NODE_LIST, NULL, value->from), *items = node_copy(memory, at);
  for (int i = 0; i < count; i++)
    node_put(memory, list, NULL, node_copy(memory, value));
  if (!list || !items)
    return;
  node_remove(items, SHORT_FORM_KEY);
  if (!names_only_items(items, list))
    return;
  short_form_lay_under(memory, items, list);
  node_become(at, items);
}
