/* What a column's heading says: its name, its unit, and perhaps the depth of its sensor. */
#pragma once

#include "base/text.h"
#include "base/units.h"

/* The hyphen of "T-50cm" may be a sign, or only join the words. */
typedef enum { SIGN_NONE, SIGN_PLUS, SIGN_MINUS, SIGN_HYPHEN } position_sign;

typedef struct {
  const char *text;     /* as written, after any merged headings above it */
  const char *own_text; /* without those */
  const char *name;     /* "mean_temp" for "Mean Temp (°C)" */
  const char *words;    /* all of them, the unit's too */
  const char *aside;    /* the words in brackets that are no unit */
  const char *unit;     /* may be empty, or unknown */
  bool is_unit_unsure;  /* it is unknown, or a word that may only look like a unit, as in TA_F */
  double position;      /* the 50 of "T 50 cm", or of "50"; else NaN */
  const char *position_unit; /* may be empty */
  position_sign sign;        /* before the position, which takes it in only if it stands alone */
  bool is_number;            /* it has no more than its position, and units */
} csv_heading;

/* Words that say what a column holds, or that it is no plain reading of it. */
extern const char csv_quantity_words[];

/* `unit` is the cell below the heading in a row of units, or empty. */
csv_heading csv_heading_of(arena *memory, const char *text, const char *unit);

/* In lower case, each followed by one space: "air t avg " for "AirT_Avg". */
const char *csv_words(arena *memory, const char *text);

const char *csv_next_word(const char *word);

/* What stands before the number of this size in the text. */
position_sign csv_sign_before(const char *text, double size);

/* Whether the first word, or any word, is in the list. A number may be attached, as in T2 or T2m.
 */
bool csv_word_is_in(const char *word, const char *list);
bool csv_has_word(const char *words, const char *list);

/* Whether this is a unit of length, temperature, stress, angle or time. */
bool csv_is_unit(const char *text);
bool csv_is_any_unit(const char *text);
