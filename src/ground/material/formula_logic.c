#include "ground/material/formula_logic.h"

#include <math.h>
#include <string.h>

typedef enum { AT_MOST, AT_LEAST, EQUAL, UNEQUAL, BELOW, ABOVE, RELATIONS } relation;
static const char *const signs[RELATIONS] = {"<=", ">=", "==", "!=", "<", ">"};

static double compare(double left, relation between, double right) {
  const bool holds[RELATIONS] = {
      [AT_MOST] = (left <= right), [AT_LEAST] = (left >= right), [EQUAL] = (left == right),
      [UNEQUAL] = (left != right), [BELOW] = (left < right),     [ABOVE] = (left > right)};
  return isnan(left) || isnan(right) ? (double)NAN : holds[between];
}

/* Kleene's logic: a false term settles an "and", and a true one an "or", whatever the others are.
 * So T < 0 && sqrt(-T) > 1 has a value above 0 °C. */
static double both(double left, double right) {
  if (left == 0 || right == 0)
    return 0;
  return isnan(left) || isnan(right) ? NAN : 1;
}

static double all_of(const double *terms, int count) {
  double truth = 1;
  for (int i = 0; i < count; i++)
    truth = both(truth, terms[i]);
  return truth;
}

static double any_of(const double *terms, int count) {
  double falsity = 1;
  for (int i = 0; i < count; i++)
    falsity = both(falsity, compare(terms[i], EQUAL, 0));
  return 1 - falsity;
}

/* Operands, with a relation between each two. */
static double chain(const double *items, int count) {
  double truth = 1;
  for (int i = 1; i + 1 < count; i += 2)
    if (items[i] >= 0 && items[i] < RELATIONS)
      truth = both(truth, compare(items[i - 1], (relation)items[i], items[i + 1]));
  return truth;
}

static double condition(void *is_undefined, double truth) {
  *(bool *)is_undefined |= isnan(truth);
  return truth;
}

void logic_define(muParserHandle_t parser, bool *is_undefined) {
  mupDefineMultFun(parser, "_all", all_of, false);
  mupDefineMultFun(parser, "_any", any_of, false);
  mupDefineMultFun(parser, "_chain", chain, false);
  mupDefineFunUserData1(parser, "_condition", condition, is_undefined, false);
}

typedef struct {
  arena *memory;
  const char *at;
  bool has_mixed_chain;
} scanner;

static bool takes(scanner *in, const char *sign) {
  const bool is_next = strncmp(in->at, sign, strlen(sign)) == 0;
  in->at += is_next ? strlen(sign) : 0;
  return is_next;
}

static const char *rewrite_choice(scanner *in);

static const char *rewrite_arithmetic(scanner *in) {
  text_buffer out = {.memory = in->memory};
  for (;;) {
    const size_t length = strcspn(in->at, "(),?:<>=!&|");
    text_add_bytes(&out, in->at, length);
    in->at += length;
    if (!takes(in, "("))
      return text_of(&out);
    text_add(&out, "(%s", rewrite_choice(in));
    while (takes(in, ","))
      text_add(&out, ",%s", rewrite_choice(in));
    text_add(&out, "%s", takes(in, ")") ? ")" : "");
  }
}

static relation take_relation(scanner *in) {
  relation found = 0;
  while (found < RELATIONS && !takes(in, signs[found]))
    found++;
  return found;
}

static const char *rewrite_chain(scanner *in) {
  const char *first = rewrite_arithmetic(in);
  text_buffer rest = {.memory = in->memory};
  char direction = 0;
  for (relation next = take_relation(in); next < RELATIONS; next = take_relation(in)) {
    in->has_mixed_chain |= direction && (direction != signs[next][0] || next == UNEQUAL);
    direction = signs[next][0];
    text_add(&rest, ",%d,%s", next, rewrite_arithmetic(in));
  }
  return direction ? text_format(in->memory, "_chain(%s%s)", first, text_of(&rest)) : first;
}

static const char *rewrite_series(scanner *in, const char *sign, const char *function,
                                  const char *(*rewrite_term)(scanner *)) {
  const char *first = rewrite_term(in);
  text_buffer rest = {.memory = in->memory};
  while (takes(in, sign))
    text_add(&rest, ",%s", rewrite_term(in));
  return rest.length ? text_format(in->memory, "%s(%s%s)", function, first, text_of(&rest)) : first;
}

static const char *rewrite_conjunction(scanner *in) {
  return rewrite_series(in, "&&", "_all", rewrite_chain);
}

static const char *rewrite_choice(scanner *in) {
  const char *first = rewrite_series(in, "||", "_any", rewrite_conjunction);
  if (!takes(in, "?"))
    return first;
  const char *if_true = rewrite_choice(in);
  takes(in, ":");
  return text_format(in->memory, "_condition(%s)?%s:%s", first, if_true, rewrite_choice(in));
}

talik_status logic_rewrite(arena *memory, const char *text, const char **rewritten,
                           talik_error *error) {
  scanner in = {memory, text, false};
  *rewritten = rewrite_choice(&in);
  if (in.has_mixed_chain || *in.at)
    return FAIL_INPUT(error,
                      "the comparisons in '%s' are ambiguous. Let a chain run one way, as in "
                      "-5 < T <= 0, and join others with && or ||",
                      text);
  return TALIK_OK;
}
