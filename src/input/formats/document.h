/* A case or material file as a tree that remembers where each value was written. */
#pragma once

#include "base/text.h"

typedef enum { NODE_SCALAR, NODE_LIST, NODE_MAP } node_kind;

typedef struct {
  const char *file;   /* or the flag that set the value */
  const char *folder; /* that paths in the value start from */
  int line;           /* 0 if the value is from no file */
} origin;

typedef struct node {
  node_kind kind;
  const char *text; /* of a scalar; empty for YAML's null */
  const char *key;  /* within a map */
  struct node *parent, **items;
  int count;
  origin from;
  const char **asked; /* the keys that readers have looked for in this map, ending with NULL */
  int asked_count;
  const char *unit; /* that a line of points came in, or empty for none; NULL for other values */
} node;

/* These three give NULL when memory is short, and take NULL for such a failure. */
node *node_create(arena *memory, node_kind kind, const char *text, origin from);
node *node_copy(arena *memory, const node *original);
/* Appends to a list, or sets a key of a map. Returns `item`. */
node *node_put(arena *memory, node *parent, const char *key, node *item);

node *node_find(const node *map, const char *key);
void node_remove(node *map, const char *key);
/* Gives `target` the content of `source`, which must not be used afterwards. */
void node_become(node *target, const node *source);

/* "materials.soil.cohesion" */
const char *node_path(arena *memory, const node *at);
/* "case.yaml:3: materials.soil.cohesion" */
const char *node_place(arena *memory, const node *at);

talik_status document_parse(arena *memory, const char *yaml, origin from, node **root,
                            talik_error *error);
/* The same for a case that talik has resolved, which holds its files' rows, however many. */
talik_status document_parse_resolved(arena *memory, const char *yaml, origin from, node **root,
                                     talik_error *error);
talik_status document_read(arena *memory, const char *path, node **root, talik_error *error);
talik_status document_emit(arena *memory, const node *root, const char **yaml);
