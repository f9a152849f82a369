#include "input/keys/drawing_words.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

/* The beginnings of words, and whole words. */
static const char *const exaggeration_stems[] = {"exag",    "exagér",    "esager",
                                                 "überhöh", "ueberhoeh", NULL};
static const char horizontal_words[] = "|h|hz|hor|horz|horiz|horizontal|horizontale|mdl|length|",
                  vertical_words[] = "|v|vt|ver|vert|vertical|verticale|vertikal|mdh|height|";
static const char *const water_stems[] = {
    "water", "phreat", "phréat", "freat", "freát", "piezo", "piézo",  "seep",  "wasser",
    "nappe", "agua",   "água",   "acqua", "falda", "vann",  "vatten", "vesi",  "wod",
    "aquif", "artesi", "perch",  "pond",  "lake",  "river", "reserv", "flood", "вод",
    "угв",   "упв",    "水",     "gwt",   "gwl",   "h2o",   NULL};
static const char table_words[] = "|wt|gwt|gwl|",
                  water_words[] = "|wt|gw|wl|swl|hwl|lwl|nwl|mwl|rwl|fsl|wse|wsl|ws|wsp|gws|hgl|"
                                  "wtr|watr|eau|nf|na|pool|sea|tide|";

/* A word in small letters, a number, or a sign. */
typedef struct {
  const char *text;
  double number; /* NaN for the others */
} token;

typedef struct {
  int count;
  token *items;
} token_list;

static bool is_letter(char sign) {
  return isalpha((unsigned char)sign) || sign & 0x80;
}

/* MTEXT sets its font or height with a backslash and a letter, and a value up to a semicolon. */
static const char *without_formatting(arena *memory, const char *text) {
  text_buffer plain = {.memory = memory};
  for (const char *at = text; *at; at++) {
    const bool is_code = at[0] == '\\' && at[1];
    if (is_code && strchr("fFHWQTACcp", at[1]) && at[strcspn(at + 1, ";\\") + 1] == ';')
      at += strcspn(at, ";");
    else if (is_code)
      text_add_bytes(&plain, " ", strchr("LlOoKk", *++at) == NULL);
    else if (strncasecmp(at, "%%u", 3) == 0)
      at += 2;
    else if (*at != '{' && *at != '}')
      text_add_bytes(&plain, at, 1);
  }
  return text_of(&plain);
}

/* A comma before three digits parts thousands, and any other is a decimal point. */
static const char *scan_number(const char *at, double *number) {
  char digits[32] = "";
  for (size_t length = 0; length + 1 < sizeof digits; at++) {
    const size_t following = strchr(".,", *at) && *at ? strspn(at + 1, "0123456789") : 0;
    if (!isdigit((unsigned char)*at) && following == 0)
      break;
    if (*at != ',' || following != 3)
      digits[length++] = (char)(following ? '.' : *at);
  }
  text_scan_number(digits, number);
  return at;
}

/* Initials are one word, as in "V.E.". */
static talik_status tokens_of(arena *memory, const char *text, token_list *list) {
  const char *at = dxf_folded(memory, text);
  *list = (token_list){0};
  while (at && *at) {
    text_buffer word = {.memory = memory};
    double number = NAN;
    if (isdigit((unsigned char)*at)) {
      at = scan_number(at, &number);
    } else if (is_letter(*at)) {
      for (; is_letter(at[0]) && at[1] == '.' && is_letter(at[2]) && !is_letter(at[3]); at += 2)
        text_add_bytes(&word, at, 1);
      for (; is_letter(*at); at++)
        text_add_bytes(&word, at, 1);
    } else if (strchr(":/=*\"(", *at)) {
      text_add_bytes(&word, at++, 1);
    } else {
      at++;
      continue;
    }
    APPEND(memory, list->items, list->count, (token){text_of(&word), number});
  }
  return TALIK_OK;
}

static token token_at(const token_list *list, int i) {
  return i >= 0 && i < list->count ? list->items[i] : (token){"", NAN};
}

static bool is_word(const token_list *list, int i, const char *words) {
  return text_is_one_of(token_at(list, i).text, words);
}

static bool holds_stem(const char *text, const char *const *stems) {
  while (*stems && !strstr(text, *stems))
    stems++;
  return *stems != NULL;
}

/* The n of "1:n", "1/n" or "1" = n'" that starts here, or NaN. A slope of 1:3 is no scale. */
static double scale_at(const token_list *list, int i) {
  const bool is_inch = is_word(list, i + 1, "|\"|in|inch|") && is_word(list, i + 2, "|=|");
  const double number = token_at(list, i + 2 + is_inch).number;
  if (token_at(list, i).number != 1)
    return NAN;
  return is_inch ? 12 * number : (is_word(list, i + 1, "|:|/|") && number >= 10 ? number : NAN);
}

/* The directions and the scales of one text belong together in their order. */
static void find_scales(const token_list *list, double scales[2]) {
  enum { MOST = 2 };
  int directions[MOST] = {0}, direction_count = 0, count = 0;
  double found[MOST] = {0};
  for (int i = 0; i < list->count; i++) {
    const bool is_vertical = is_word(list, i, vertical_words);
    if ((is_vertical || is_word(list, i, horizontal_words)) && direction_count++ < MOST)
      directions[direction_count - 1] = is_vertical;
    if (scale_at(list, i) > 0 && count++ < MOST)
      found[count - 1] = scale_at(list, i);
  }
  for (int k = 0; count == direction_count && k < count && k < MOST; k++)
    scales[directions[k]] = found[k];
}

/* The factor beside a word for exaggeration: 1 for "no exaggeration", and NaN if there is none. */
static double factor_beside(const token_list *list, int word) {
  const char *const denials = "|no|not|none|without|sans|sin|ohne|nicht|";
  if (is_word(list, word - 1, denials) || is_word(list, word - 2, denials) ||
      is_word(list, word + 1, denials) || is_word(list, word + 2, denials))
    return 1;
  for (int i = word + 1; i <= word + 3; i++) {
    const double first = token_at(list, i).number, second = token_at(list, i + 2).number;
    if (first > 0)
      return is_word(list, i + 1, "|:|") && second > 0 ? fmax(first, second) / fmin(first, second)
                                                       : first;
  }
  for (int i = word - 2; i >= word - 3; i--)
    if (is_word(list, i + 1, "|x|*|times|fach|"))
      return token_at(list, i).number;
  return NAN;
}

static void find_words(const token_list *list, const char *text, drawing_remarks *remarks) {
  for (int i = 0; i < list->count; i++) {
    const char *word = list->items[i].text;
    const bool is_short = is_word(list, i, "|ve|") && is_word(list, i + 1, "|=|:|x|");
    if ((is_short || holds_stem(word, exaggeration_stems) ||
         (is_word(list, i, "|ve|") && is_word(list, i + 2, "|x|*|"))) &&
        factor_beside(list, i) != 1 && isnan(remarks->exaggeration)) {
      remarks->exaggerated = text;
      remarks->exaggeration = factor_beside(list, i);
    }
    const bool is_unit = is_word(list, i - 1, "|in|(|unit|units|:|");
    if (is_unit && is_word(list, i, "|ft|feet|"))
      remarks->feet = text;
    if (is_unit && is_word(list, i, "|m|metres|meters|"))
      remarks->metres = text;
    if (is_word(list, i, table_words) || is_word(list, i, "|phreatic|groundwater|piezometric|") ||
        (is_word(list, i, "|water|") && is_word(list, i + 1, "|table|level|")))
      remarks->water = text;
  }
}

talik_status read_remarks(arena *memory, const dxf_content *content, drawing_remarks *remarks) {
  double scales[2] = {NAN, NAN};
  *remarks = (drawing_remarks){.exaggeration = NAN};
  for (int t = 0; t < content->text_count; t++) {
    const char *text = without_formatting(memory, content->texts[t]);
    arena *scratch;
    token_list list;
    NEW_ARENA(memory, scratch);
    TRY(tokens_of(scratch, text, &list));
    find_words(&list, text, remarks);
    find_scales(&list, scales);
    arena_free(scratch);
    if (scales[0] > 0 && scales[1] > 0 && scales[0] != scales[1] && isnan(remarks->exaggeration)) {
      remarks->exaggerated = text_format(memory, "H 1:%g, V 1:%g", scales[0], scales[1]);
      remarks->exaggeration = scales[0] / scales[1];
    }
  }
  return TALIK_OK;
}

bool may_name_water(arena *memory, const char *name) {
  token_list list;
  bool may = holds_stem(dxf_layer_key(memory, name), water_stems);
  if (tokens_of(memory, name, &list) != TALIK_OK)
    return may;
  for (int i = 0; i < list.count; i++)
    may = may || is_word(&list, i, water_words) || is_word(&list, i, table_words) ||
          (is_word(&list, i, "|w|") && is_word(&list, i + 1, "|t|l|table|level|"));
  return may;
}

bool name_has_words(const char *name, const char *part) {
  for (const char *at = name; *part && (at = strstr(at, part)); at++)
    if ((at == name || !is_letter(at[-1])) && !is_letter(at[strlen(part)]))
      return true;
  return false;
}
