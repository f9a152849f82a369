/* Keys that are added below a value in short form, by a setting or over a material's `from`.
 *
 * The value is kept in the new map under SHORT_FORM_KEY, since only its reader knows what it stands
 * for. That reader expands it. One that is left in a case is refused, so no value is ever lost. */
#pragma once

#include "input/formats/document.h"

/* YAML's own key for the value that a map had before it became one. */
#define SHORT_FORM_KEY "="

/* The short form that waits in `at`, or NULL. */
node *short_form_of(const node *at);

/* Makes a map of a scalar or a list, which it keeps as its short form. */
void short_form_open(arena *memory, node *at);

/* Gives `upper` all that it leaves unsaid and `lower` says. Keys that are numbers name a list's
 * items. */
void short_form_lay_under(arena *memory, node *upper, const node *lower);

/* Takes the short form out of `at`, if there is one, and makes it the value of each of the `keys`,
 * which are written "|frozen|thawed|". A key that `at` has already keeps its own value. */
void short_form_expand(arena *memory, node *at, const char *keys);

/* Drops the short form if `at` has one of the `keys`, which give the same thing in another way. */
void short_form_yield_to(node *at, const char *keys);

/* For a single value that stands for a list of `count` such, in which items were set. */
void short_form_expand_list(arena *memory, node *at, int count);
