#include "input/formats/csv_heading.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

enum { LONGEST_HEADING = 200, MOST_WORDS = 24, MOST_WORDS_IN_UNIT = 4 };

const char csv_quantity_words[] =
    "|depth|elevation|elev|level|height|altitude|distance|easting|northing|latitude|longitude|"
    "thickness|snow|snwd|ice|water|sea|rain|rainfall|precipitation|precip|prcp|wind|humidity|rh|"
    "moisture|vwc|swc|ec|pressure|radiation|flux|dew|dewpoint|dewp|td|wet|chill|windchill|apparent|"
    "feels|index|heat|heating|cool|cooling|days|max|min|maximum|minimum|tmax|tmin|tx|tn|txk|tnk|"
    "high|low|"
    "range|anomaly|gradient|difference|diff|std|sd|error|uncertainty|flag|quality|qc|battery|panel|"
    "ptemp|logger|internal|voltage|resistance|air|soil|temperature|temp|cohesion|friction|phi|"
    "young|"
    "modulus|poisson|strength|ucs|stress|strain|density|weight|date|time|year|month|day|taupunkt|"
    "rosée|maximale|minimale|";

static bool is_letter(char byte) {
  return isalpha((unsigned char)byte) || byte & 0x80;
}

/* Capitals of Latin-1 and Cyrillic take two bytes. Returns how many were used. */
static int add_in_lower_case(text_buffer *out, const unsigned char *at) {
  const bool is_latin = at[0] == 0xC3 && at[1] >= 0x80 && at[1] <= 0x9E;
  const bool is_cyrillic = at[0] == 0xD0 && at[1] >= 0x90 && at[1] <= 0xAF;
  char small[2] = {(char)(at[0] < 0x80 ? tolower(at[0]) : at[0])};
  if (is_latin || is_cyrillic) {
    small[0] = (char)(at[0] + (at[1] >= 0xA0));
    small[1] = (char)(at[1] >= 0xA0 ? at[1] - 0x20 : at[1] + 0x20);
  }
  text_add_bytes(out, small, is_latin || is_cyrillic ? 2 : 1);
  return is_latin || is_cyrillic ? 2 : 1;
}

const char *csv_words(arena *memory, const char *text) {
  text_buffer out = {.memory = memory};
  size_t length = 0; /* of the word so far */
  for (const char *at = text;;) {
    const bool is_decimal = (*at == '.' || *at == ',') && length > 0 &&
                            isdigit((unsigned char)at[-1]) && isdigit((unsigned char)at[1]);
    const bool is_silent = *at == '\'' || (*at == '.' && length > 0 && length < 4 &&
                                           is_letter(at[1]) && at[2] == '.'); /* as in a.s.l. */
    const bool is_part = is_letter(*at) || isdigit((unsigned char)*at) || *at == '%';
    const bool starts_word =
        *at == '%' || strncmp(at, "°", 2) == 0 ||
        (length > 0 && isupper((unsigned char)*at) && islower((unsigned char)at[-1]));
    if (length > 0 && !is_decimal && !is_silent && (!is_part || starts_word)) {
      text_add_bytes(&out, " ", 1);
      length = 0;
    }
    if (!*at)
      return text_of(&out);
    if (is_decimal)
      text_add_bytes(&out, ".", 1);
    length += is_part;
    at += is_part ? add_in_lower_case(&out, (const unsigned char *)at) : 1;
  }
}

bool csv_word_is_in(const char *word, const char *list) {
  const size_t length = strcspn(word, " _"), stem = strcspn(word, " _0123456789");
  const size_t numbered = stem + strspn(word + stem, "0123456789.");
  return text_in_list(list, word, length) ||
         (stem > 0 && text_in_list(list, word, stem) &&
          text_in_list("||m|cm|mm|ft|in|", word + numbered, length - numbered));
}

const char *csv_next_word(const char *word) {
  word += strcspn(word, " _");
  return word + strspn(word, " _");
}

bool csv_has_word(const char *words, const char *list) {
  for (const char *word = words; *word; word = csv_next_word(word))
    if (csv_word_is_in(word, list))
      return true;
  return false;
}

bool csv_is_unit(const char *text) {
  static const quantity kinds[] = {QUANTITY_LENGTH, QUANTITY_TEMPERATURE, QUANTITY_STRESS,
                                   QUANTITY_ANGLE, QUANTITY_TIME};
  for (int k = 0; *text && k < COUNT_OF(kinds); k++)
    if (units_is_spelling(text, kinds[k]))
      return true;
  return false;
}

bool csv_is_any_unit(const char *text) {
  for (quantity kind = 0; *text && kind < QUANTITY_COUNT; kind++)
    if (units_is_spelling(text, kind))
      return true;
  return text_is_one_of(text, "|v|mv|volts|hpa|mb|mbar|ohm|ohms|kohm|");
}

/* "Depth (m)", "Depth [m]" and "Depth, m". What is left for the name goes to `name`. */
static void take_brackets(arena *memory, const char *text, text_buffer *name,
                          csv_heading *heading) {
  text_buffer aside = {.memory = memory};
  const char *unknown = "";
  int depth = 0;
  bool is_aside = false;
  for (const char *start = text, *at = text;; at++) {
    const bool is_comma = *at == ',' && (at == text || !isdigit((unsigned char)at[-1]) ||
                                         !isdigit((unsigned char)at[1]));
    const bool opens = (*at == '(' || *at == '[') && depth++ == 0;
    const bool closes = (*at == ')' || *at == ']') && depth > 0 && --depth == 0;
    if (*at && !is_comma && !opens && !closes)
      continue;
    const char *part = text_trimmed(memory, start, (size_t)(at - start));
    const char *unit = part + (strncmp(part, "in ", 3) == 0 ? 3 : 0);
    if (is_aside && !*heading->unit && csv_is_any_unit(unit)) {
      heading->unit = unit;
    } else if (!is_aside || isdigit((unsigned char)part[strspn(part, "+-")]) ||
               text_is_one_of(part, "|mean|avg|average|daily|døgn|air|ground|soil|x|y|z|")) {
      text_add(name, "%s ", part);
    } else {
      unknown = *unknown ? unknown : part;
      text_add(&aside, "%s ", part);
    }
    if (!*at)
      break;
    start = at + 1;
    is_aside = !closes;
  }
  heading->aside = csv_words(memory, text_of(&aside));
  heading->is_unit_unsure = !*heading->unit;
  heading->unit = *heading->unit ? heading->unit : unknown;
}

/* "T/°C" and "cohesion kN/m2". Returns the rest. */
static const char *take_slashed_unit(arena *memory, const char *name, csv_heading *heading) {
  for (const char *at = name + 1; *name && *at; at++)
    if (strchr(" _/", at[-1]) && strchr(at - 1, '/') && csv_is_any_unit(at)) {
      heading->unit = at;
      heading->is_unit_unsure = false;
      return text_trimmed(memory, name, (size_t)(at - 1 - name));
    }
  return name;
}

typedef struct {
  int count;
  const char *items[MOST_WORDS];
  bool is_spent[MOST_WORDS];
} word_list;

/* "50cm", "T0.5m" and "50 cm", but not the end of "0_5m" or "0 to 7cm". */
static void take_position(word_list *words, csv_heading *heading) {
  for (int w = 0; w < words->count && isnan(heading->position); w++) {
    const char *digits = words->items[w] + strcspn(words->items[w], "0123456789");
    double number, before;
    const char *unit = text_scan_number(digits, &number);
    const bool is_apart =
        unit != digits && !*unit && digits == words->items[w] && w + 1 < words->count;
    unit = is_apart ? words->items[w + 1] : unit;
    if (!*digits || !*unit || !units_is_spelling(unit, QUANTITY_LENGTH) ||
        (is_apart && text_equal(unit, "in") && w + 2 < words->count))
      continue;
    heading->position_unit = unit;
    if (is_apart)
      words->is_spent[w + 1] = true;
    if (w == 0 ||
        (!text_is_number(words->items[w - 1], &before) && !text_equal(words->items[w - 1], "to")))
      heading->position = number;
  }
}

/* Short words have other meanings too: "min" is a time only after "time", and "in" only at the end.
 */
static bool is_unit_in_name(const char *unit, const word_list *words, int end) {
  if (text_is_one_of(words->items[0], "|time|elapsed|duration|") &&
      units_is_spelling(unit, QUANTITY_TIME))
    return true;
  if (text_equal(unit, "in") || strlen(unit) == 1)
    return (end == words->count || (*unit != 'i' && *unit != 'k')) && strchr("imcfk%", *unit);
  return (csv_is_unit(unit) && !units_is_spelling(unit, QUANTITY_TIME)) ||
         units_is_spelling(unit, QUANTITY_UNIT_WEIGHT);
}

/* "depth_ft", "Temp deg F avg", "TemperatureF", "depth in feet" and "unit_weight_kN_m3" */
static void take_unit_in_name(arena *memory, word_list *words, csv_heading *heading) {
  for (int start = 1; start < words->count; start++)
    for (int end = start + MOST_WORDS_IN_UNIT; end > start && !words->is_spent[start]; end--) {
      if (end > words->count)
        continue;
      text_buffer unit = {.memory = memory};
      for (int w = start; w < end; w++) {
        const bool divides = text_is_one_of(words->items[w], "|m2|m3|cm2|cm3|ft2|ft3|");
        text_add(&unit, "%s%s", w == start ? "" : (divides ? "/" : " "), words->items[w]);
      }
      if (!is_unit_in_name(text_of(&unit), words, end))
        continue;
      heading->unit = text_of(&unit);
      heading->is_unit_unsure =
          unit.length <= 2 && !text_is_one_of(heading->unit, "|m|ft|cm|mm|km|");
      for (int w = start - text_equal(words->items[start - 1], "in"); w < end; w++)
        words->is_spent[w] = true;
      return;
    }
}

/* A heading that is only a number keeps its sign and its decimal comma. */
static void take_bare_position(arena *memory, csv_heading *heading) {
  const char *text = heading->text, *comma = strchr(text, ',');
  double number;
  text = comma ? text_format(memory, "%.*s.%s", (int)(comma - text), text, comma + 1) : text;
  const char *rest = text_scan_number(text, &number);
  const char *unit = text_trimmed(memory, rest, strcspn(rest, "(["));
  if (rest != text && isfinite(number) && (!*unit || units_is_spelling(unit, QUANTITY_LENGTH))) {
    heading->position = number;
    heading->position_unit = *unit ? unit : heading->position_unit;
    heading->is_number = true;
  }
}

position_sign csv_sign_before(const char *text, double size) {
  position_sign found = SIGN_NONE;
  for (const char *at = text; *(at += strcspn(at, "0123456789"));) {
    const size_t length = strspn(at, "0123456789.,");
    char digits[32];
    double number;
    snprintf(digits, sizeof digits, "%.*s", (int)length, at);
    digits[strcspn(digits, ",")] = strchr(digits, ',') ? '.' : '\0';
    text_scan_number(digits, &number);
    const char *sign = at;
    while (sign > text && sign[-1] == ' ')
      sign--;
    if (number == size && sign > text && sign[-1] == '+')
      found = SIGN_PLUS;
    else if (number == size && sign > text && sign[-1] == '-')
      found = sign - 1 == text || (sign == at && strchr(" _([=@:,/", sign[-2])) ? SIGN_MINUS
                                                                                : SIGN_HYPHEN;
    at += length;
  }
  return found;
}

csv_heading csv_heading_of(arena *memory, const char *text, const char *unit) {
  text_buffer named = {.memory = memory}, name = {.memory = memory}, plain = {.memory = memory};
  for (size_t i = 0; text[i] && (i < LONGEST_HEADING || text[i] & 0x80); i++)
    text_add_bytes(&plain, text[i] == '\n' ? " " : &text[i], 1);
  if (*unit && !text_equal(unit, "-"))
    text_add(&plain, strchr("([", *unit) ? " %.*s" : " (%.*s)", LONGEST_HEADING, unit);
  csv_heading heading = {.text = text_of(&plain),
                         .own_text = text_of(&plain),
                         .unit = "",
                         .position = NAN,
                         .position_unit = ""};
  heading.words = csv_words(memory, heading.text);
  take_brackets(memory, heading.text, &named, &heading);
  const char *rest = text_trimmed(memory, text_of(&named), named.length);
  rest =
      csv_words(memory, heading.is_unit_unsure ? take_slashed_unit(memory, rest, &heading) : rest);
  word_list words = {0};
  for (; *rest && words.count < MOST_WORDS; rest += strspn(rest, " ")) {
    words.items[words.count++] = text_trimmed(memory, rest, strcspn(rest, " "));
    rest += strcspn(rest, " ");
  }
  take_position(&words, &heading);
  take_bare_position(memory, &heading);
  heading.sign = csv_sign_before(heading.text, fabs(heading.position));
  if (heading.is_unit_unsure)
    take_unit_in_name(memory, &words, &heading);
  for (int w = 0; w < words.count; w++) {
    if (!*heading.unit && text_is_one_of(words.items[w], "|tf|tmpf|tempf|airtf|"))
      heading.unit = "degF";
    if (!words.is_spent[w])
      text_add(&name, "%s%s", name.length ? "_" : "", words.items[w]);
  }
  heading.name = text_of(&name);
  return heading;
}
