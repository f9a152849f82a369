#include "ground/material/formula.h"

#include "base/angles.h"
#include "ground/material/formula_logic.h"

#include <ctype.h>
#include <math.h>
#include <pthread.h>
#include <string.h>

enum { LONGEST_FORMULA = 2000 };

struct formula {
  muParserHandle_t parser;
  const char *text;
  int variable_count;
  bool *uses; /* [variable_count] */
  /* What the last evaluation met. */
  bool is_undefined;
  formula_angle angle;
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

const char *formula_plain(arena *memory, const char *text) {
  static const char *const spellings[][2] = {{"**", "^"}, {"≤", "<="}, {"≥", ">="}, {"≠", "!="},
                                             {"−", "-"},  {"×", "*"},  {"π", "pi"}};
  text_buffer plain = {.memory = memory};
  while (*text) {
    int k = 0;
    while (k < COUNT_OF(spellings) && strncmp(text, spellings[k][0], strlen(spellings[k][0])) != 0)
      k++;
    if (k < COUNT_OF(spellings)) {
      text_add(&plain, "%s", spellings[k][1]);
      text += strlen(spellings[k][0]);
    } else {
      text_add_bytes(&plain, text++, 1);
    }
  }
  return text_of(&plain);
}

bool formula_names(const formula *expression, const char *word) {
  const char *text = expression->text;
  for (const char *at = strstr(text, word); at; at = strstr(at + 1, word))
    if ((at == text || !is_word_character(at[-1])) && !is_word_character(at[strlen(word)]))
      return true;
  return false;
}

/* muparser's own min, max and sign turn a NaN into a number. */
static double least_of(const double *values, int count) {
  double least = values[0];
  for (int i = 1; i < count; i++)
    least = values[i] < least || isnan(values[i]) ? values[i] : least;
  return least;
}

static double greatest_of(const double *values, int count) {
  double greatest = values[0];
  for (int i = 1; i < count; i++)
    greatest = values[i] > greatest || isnan(values[i]) ? values[i] : greatest;
  return greatest;
}

static double sign_of(double value) {
  return isnan(value) ? value : (value > 0) - (value < 0);
}

/* Soil mechanics takes tangents within a right angle, and sines and cosines within two. A formula
 * that names pi was written with radians in mind, so it gets two whole turns. */
static double in_radians(formula *expression, const char *function, double angle, double usual) {
  const double limit = fabs(angle) > usual && formula_names(expression, "pi") ? 4 * M_PI : usual;
  expression->angle.is_taken = true;
  if (fabs(angle) > limit)
    expression->angle = (formula_angle){true, function, angle};
  return angle;
}

static double sine(void *expression, double angle) {
  return sin(in_radians(expression, "sin", angle, M_PI));
}

static double cosine(void *expression, double angle) {
  return cos(in_radians(expression, "cos", angle, M_PI));
}

static double tangent(void *expression, double angle) {
  return tan(in_radians(expression, "tan", angle, M_PI / 2));
}

static double sind(double angle) {
  return remainder(angle, 180) == 0 ? 0 : sin(angle * RADIANS_PER_DEGREE);
}

static double cosd(double angle) {
  return sind(90 - angle);
}

static double tand(double angle) {
  return sind(angle) / cosd(angle);
}

static double asind(double ratio) {
  return asin(ratio) / RADIANS_PER_DEGREE;
}

static double acosd(double ratio) {
  return acos(ratio) / RADIANS_PER_DEGREE;
}

static double atand(double ratio) {
  return atan(ratio) / RADIANS_PER_DEGREE;
}

static double atan2d(double rise, double run) {
  return atan2(rise, run) / RADIANS_PER_DEGREE;
}

static void define_functions(formula *expression) {
  static const struct {
    const char *name;
    muFun1_t function;
  } plain[] = {{"sign", sign_of}, {"sind", sind},   {"cosd", cosd},  {"tand", tand},
               {"asind", asind},  {"acosd", acosd}, {"atand", atand}};
  muParserHandle_t parser = expression->parser;
  mupDefineConst(parser, "pi", M_PI);
  for (int i = 0; i < COUNT_OF(plain); i++)
    mupDefineFun1(parser, plain[i].name, plain[i].function, true);
  mupDefineFun2(parser, "atan2d", atan2d, true);
  mupDefineMultFun(parser, "min", least_of, true);
  mupDefineMultFun(parser, "max", greatest_of, true);
  mupDefineFunUserData1(parser, "sin", sine, expression, false);
  mupDefineFunUserData1(parser, "cos", cosine, expression, false);
  mupDefineFunUserData1(parser, "tan", tangent, expression, false);
}

static talik_status parse(arena *memory, formula *expression, const char *text, int count,
                          const char *const *names, double *values, talik_error *error) {
  int results = 0;
  define_functions(expression);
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
  const char *rewritten;
  TRY(logic_rewrite(memory, text, &rewritten, error));
  logic_define(expression->parser, &expression->is_undefined);
  mupSetExpr(expression->parser, rewritten);
  mupEval(expression->parser);
  if (mupError(expression->parser))
    return FAIL_INPUT(error, "'%s' cannot be evaluated (%s). Split it into 'variables'", text,
                      mupGetErrorMsg(expression->parser));
  return TALIK_OK;
}

talik_status formula_compile(arena *memory, const char *text, int count, const char *const *names,
                             double *values, formula **compiled, talik_error *error) {
  if (strlen(text) > LONGEST_FORMULA)
    return FAIL_INPUT(error, "the formula passes the limit of %d characters. Use a table",
                      LONGEST_FORMULA);
  for (const char *at = text; *at; at++)
    if (*at == '=' && at[1] != '=' && (at == text || !strchr("<>=!", at[-1])))
      return FAIL_INPUT(error,
                        "'%s' holds an assignment. Give only the right-hand side, and compare "
                        "with ==, <= or >=",
                        text);
  formula *expression;
  NEW(memory, expression, 1);
  NEW(memory, expression->uses, count);
  expression->variable_count = count;
  expression->text = text_format(memory, "%s", text);
  pthread_mutex_lock(&parser_lock);
  expression->parser = mupCreate(muBASETYPE_FLOAT);
  talik_status status = arena_own(memory, mupRelease, expression->parser);
  if (status == TALIK_OK)
    status = parse(memory, expression, text, count, names, values, error);
  pthread_mutex_unlock(&parser_lock);
  *compiled = expression;
  return status;
}

bool formula_uses(const formula *expression, int variable) {
  return variable < expression->variable_count && expression->uses[variable];
}

double formula_value(formula *expression) {
  expression->is_undefined = false;
  expression->angle = (formula_angle){0};
  const double value = mupEval(expression->parser);
  return mupError(expression->parser) || expression->is_undefined ? NAN : value;
}

formula_angle formula_last_angle(const formula *expression) {
  return expression->angle;
}
