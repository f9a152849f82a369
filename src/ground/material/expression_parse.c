/* Recursive descent. Each function gives the index of the operation that holds its value. */
#include "ground/material/expression_parse.h"

#include "base/angles.h"
#include "base/text.h"

#include <ctype.h>
#include <string.h>

/* No character of a formula makes more operations than this. */
enum { OPERATIONS_A_CHARACTER = 2 };

typedef struct {
  const char *at;
  int name_count;
  const char *const *names;
  expression *steps;
  int room;
  bool has_mixed_chain, is_broken;
} parser;

static int emit(parser *in, operation step) {
  in->is_broken = in->is_broken || in->steps->count == in->room;
  if (in->is_broken)
    return 0;
  in->steps->operations[in->steps->count] = step;
  return in->steps->count++;
}

static int number(parser *in, double value) {
  return emit(in, (operation){.kind = OP_NUMBER, .number = value});
}

static int binary(parser *in, operation_kind kind, int a, int b) {
  return emit(in, (operation){.kind = kind, .operands = {a, b}});
}

static void skip_spaces(parser *in) {
  while (*in->at && (unsigned char)*in->at <= ' ')
    in->at++;
}

static bool takes(parser *in, const char *sign) {
  skip_spaces(in);
  const bool is_next = !in->is_broken && strncmp(in->at, sign, strlen(sign)) == 0;
  in->at += is_next ? strlen(sign) : 0;
  return is_next;
}

static void expect(parser *in, const char *sign) {
  if (!takes(in, sign))
    in->is_broken = true;
}

static bool is_word(const char *word, size_t length, const char *name) {
  return strlen(name) == length && strncmp(word, name, length) == 0;
}

static int parse_choice(parser *in);

static int parse_call(parser *in, const char *word, size_t length) {
  static const struct {
    const char *name;
    operation_kind joins;
  } lists[] = {{"min", OP_MIN}, {"max", OP_MAX},     {"sum", OP_ADD},
               {"avg", OP_ADD}, {"atan2", OP_ATAN2}, {"atan2d", OP_ATAN2}};
  const named_function *function = function_named(word, length);
  int value = parse_choice(in), count = 1, k = 0;
  while (k < COUNT_OF(lists) && !is_word(word, length, lists[k].name))
    k++;
  for (; k < COUNT_OF(lists) && takes(in, ","); count++)
    value = binary(in, lists[k].joins, value, parse_choice(in));
  expect(in, ")");
  if (function)
    return emit(in, (operation){.kind = OP_FUNCTION, .operands = {value}, .function = function});
  in->is_broken = in->is_broken || k == COUNT_OF(lists);
  if (is_word(word, length, "avg"))
    return binary(in, OP_DIVIDE, value, number(in, count));
  return is_word(word, length, "atan2d")
             ? binary(in, OP_DIVIDE, value, number(in, RADIANS_PER_DEGREE))
             : value;
}

static int parse_operand(parser *in) {
  double value = NAN;
  if (takes(in, "(")) {
    const int inner = parse_choice(in);
    expect(in, ")");
    return inner;
  }
  const char *word = in->at;
  if (isdigit((unsigned char)*word) || *word == '.') {
    in->at = text_scan_number(word, &value);
    return number(in, value);
  }
  while (isalnum((unsigned char)*in->at) || *in->at == '_')
    in->at++;
  const size_t length = (size_t)(in->at - word);
  if (takes(in, "("))
    return parse_call(in, word, length);
  for (int v = in->name_count - 1; v >= 0; v--)
    if (is_word(word, length, in->names[v]))
      return emit(in, (operation){.kind = OP_VARIABLE, .operands = {v}});
  const bool is_pi = is_word(word, length, "pi") || is_word(word, length, "_pi");
  in->is_broken = in->is_broken || !(is_pi || is_word(word, length, "_e"));
  return number(in, is_pi ? M_PI : M_E);
}

/* A power binds more tightly than a sign, and from the right. */
static int parse_factor(parser *in) {
  if (takes(in, "-")) {
    const int value = parse_factor(in);
    return binary(in, OP_MULTIPLY, value, number(in, -1));
  }
  if (takes(in, "+"))
    return parse_factor(in);
  const int base = parse_operand(in);
  return takes(in, "^") ? binary(in, OP_POWER, base, parse_factor(in)) : base;
}

/* Operators of one rank, from the left. The signs end with NULL, and their kinds follow `first`. */
static int parse_series(parser *in, const char *const *signs, operation_kind first,
                        int (*parse_term)(parser *)) {
  int value = parse_term(in);
  for (unsigned k = 0; signs[k];)
    if (takes(in, signs[k])) {
      value = binary(in, first + k, value, parse_term(in));
      k = 0;
    } else {
      k++;
    }
  return value;
}

static int parse_product(parser *in) {
  return parse_series(in, (const char *[]){"*", "/", NULL}, OP_MULTIPLY, parse_factor);
}

static int parse_sum(parser *in) {
  return parse_series(in, (const char *[]){"+", "-", NULL}, OP_ADD, parse_product);
}

static int parse_chain(parser *in) {
  static const char *const signs[] = {"<=", ">=", "==", "!=", "<", ">"};
  int left = parse_sum(in), value = left;
  for (char direction = 0;;) {
    unsigned k = 0;
    while (k < COUNT_OF(signs) && !takes(in, signs[k]))
      k++;
    if (k == COUNT_OF(signs))
      return value;
    in->has_mixed_chain |= direction && (direction != signs[k][0] || OP_AT_MOST + k == OP_UNEQUAL);
    const int right = parse_sum(in), link = binary(in, OP_AT_MOST + k, left, right);
    value = direction ? binary(in, OP_AND, value, link) : link;
    direction = signs[k][0];
    left = right;
  }
}

static int parse_conjunction(parser *in) {
  return parse_series(in, (const char *[]){"&&", NULL}, OP_AND, parse_chain);
}

static int parse_choice(parser *in) {
  const int first = parse_series(in, (const char *[]){"||", NULL}, OP_OR, parse_conjunction);
  if (!takes(in, "?"))
    return first;
  const int if_true = parse_choice(in);
  expect(in, ":");
  const int if_false = parse_choice(in);
  return emit(in, (operation){.kind = OP_CHOOSE, .operands = {first, if_true, if_false}});
}

talik_status expression_parse(arena *memory, const char *text, int count, const char *const *names,
                              expression *steps, talik_error *error) {
  parser in = {text, count, names, steps, .room = OPERATIONS_A_CHARACTER * (int)strlen(text)};
  *steps = (expression){0};
  NEW(memory, steps->operations, in.room);
  parse_choice(&in);
  skip_spaces(&in);
  if (in.has_mixed_chain)
    return FAIL_INPUT(error,
                      "the comparisons in '%s' are ambiguous. Let a chain run one way, as in "
                      "-5 < T <= 0, and join others with && or ||",
                      text);
  if (in.is_broken || *in.at)
    return FAIL_INPUT(error, "'%s' cannot be evaluated. Split it into 'variables'", text);
  return TALIK_OK;
}
