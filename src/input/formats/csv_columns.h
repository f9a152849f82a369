/* Which column holds a quantity. A heading counts only if all of its words are understood. */
#pragma once

#include "input/formats/csv.h"

/* Lists are in lower case and between bars, as "|depth|z|". All but `names` may be NULL. */
typedef struct {
  quantity kind;
  const char *names;     /* whole headings, which go before all others. Messages give the first. */
  const char *words;     /* failing those, a heading with one of these, */
  const char *modifiers; /* and with no other words than these */
  const char *never;     /* words that rule a column out, even one that the user names */
} csv_role;

/* The column, or -1. `rival` is a second one that fits as well, or -1. */
int csv_find(const csv_table *sheet, const csv_role *role, int *rival);

/* The first column with one of the names, or -1. */
int csv_column(const csv_table *sheet, const char *names);

/* The column that a user means: by its heading, its name, some of its words, or its place from 1.
 * A number is a place unless it is a whole heading. */
int csv_find_named(arena *memory, const csv_table *sheet, const char *typed, int *rival);

/* Whether a heading is this number, with at most a unit. */
bool csv_heads_a_column(const csv_table *sheet, double number);

bool csv_is_ruled_out(const csv_heading *heading, const csv_role *role);

/* Whether the heading has a word for some quantity that is not the role's. */
bool csv_names_another(const csv_heading *heading, const csv_role *role);

/* In a table of two columns of which one is `taken`, the other, if nothing speaks against it: it
 * has no name of substance, or a unit that settles the quantity. Otherwise -1. */
int csv_left_over(const csv_table *sheet, const csv_role *role, int taken);

/* "'Depth (m)'", or "column 2" if it has no heading. */
const char *csv_title(arena *memory, const csv_table *sheet, int column);

/* The headings that may hold the role, or else all of them, as a sentence. */
const char *csv_candidates(arena *memory, const csv_table *sheet, const csv_role *role);

/* "file.csv:3", the header's place. */
const char *csv_place(arena *memory, const csv_table *sheet);

/* For tables whose columns no key can choose. Refuses two with one name; -1 if there is none. */
talik_status csv_find_only(arena *memory, const csv_table *sheet, const csv_role *role, int *column,
                           talik_error *error);
