#include "material/formula.h"

#include "base/text.h"

#include <ctype.h>
#include <math.h>
#include <muParserDLL.h>
#include <pthread.h>
#include <string.h>

enum { LONGEST_FORMULA = 2000 };

struct formula {
  muParserHandle_t parser;
  bool *uses; /* [variable] */
};

/* muparser's C interface passes names and messages through static buffers. */
static pthread_mutex_t parser_lock = PTHREAD_MUTEX_INITIALIZER;

static bool is_word_character(char c) {
  return isalnum((unsigned char)c) || c == '_' || c == '.';
}

const char *formula_unit(const char *text) {
  char previous = '(';
  const char *at = text;
  while (*at) {
    const bool starts_word = isalpha((unsigned char)*at) || *at & 0x80 || *at == '%';
    if (starts_word && (is_word_character(previous) || previous == ')'))
      break;
    double number;
    const char *end = *at == '-' || *at == '+' ? at : text_scan_number(at, &number);
    if (end == at)
      while (is_word_character(*end))
        end++;
    at = end == at ? at + 1 : end;
    if (!isspace((unsigned char)at[-1]))
      previous = at[-1];
  }
  return at;
}

static talik_status parse(arena *memory, formula *expression, const char *text, int count,
                          const char *const *names, double *values, talik_error *error) {
  int results = 0;
  mupDefineConst(expression->parser, "pi", M_PI);
  for (int i = 0; i < count; i++)
    mupDefineVar(expression->parser, names[i], &values[i]);
  mupSetExpr(expression->parser, text);
  mupEvalMulti(expression->parser, &results);
  if (mupError(expression->parser)) {
    text_buffer known = {.memory = memory};
    for (int i = 0; i < count; i++)
      text_add(&known, "%s, ", names[i]);
    const char *cause = mupGetErrorMsg(expression->parser);
    return FAIL_INPUT(error,
                      "'%s' is neither a number nor a formula (%.*s). A formula may use %s"
                      "+ - * / ^ and functions such as sqrt",
                      text, (int)strlen(cause) - text_ends_with(cause, "."), cause,
                      text_of(&known));
  }
  if (results != 1)
    return FAIL_INPUT(
        error, "'%s' is ambiguous. Write a decimal point and no separator of thousands", text);
  for (int used = mupGetExprVarNum(expression->parser) - 1; used >= 0; used--) {
    const char *name;
    double *value = NULL;
    mupGetExprVar(expression->parser, (unsigned)used, &name, &value);
    if (value)
      expression->uses[value - values] = true;
  }
  return TALIK_OK;
}

talik_status formula_compile(arena *memory, const char *text, int count, const char *const *names,
                             double *values, formula **compiled, talik_error *error) {
  if (strlen(text) > LONGEST_FORMULA)
    return FAIL_INPUT(error, "the formula passes the limit of %d characters. Use a table",
                      LONGEST_FORMULA);
  text_buffer plain = {.memory = memory};
  for (const char *at = text; *at; at++) {
    if (*at == '=' && at[1] != '=' && (at == text || !strchr("<>=!", at[-1])))
      return FAIL_INPUT(error, "'%s' holds an assignment. Give only the right-hand side", text);
    const bool is_power = at[0] == '*' && at[1] == '*';
    text_add_bytes(&plain, is_power ? "^" : at, 1);
    at += is_power;
  }
  formula *expression;
  NEW(memory, expression, 1);
  NEW(memory, expression->uses, count);
  pthread_mutex_lock(&parser_lock);
  expression->parser = mupCreate(muBASETYPE_FLOAT);
  talik_status status = arena_own(memory, mupRelease, expression->parser);
  if (status == TALIK_OK)
    status = parse(memory, expression, text_of(&plain), count, names, values, error);
  pthread_mutex_unlock(&parser_lock);
  *compiled = expression;
  return status;
}

bool formula_uses(const formula *expression, int variable) {
  return expression->uses[variable];
}

double formula_value(const formula *expression) {
  const double value = mupEval(expression->parser);
  return mupError(expression->parser) ? NAN : value;
}
