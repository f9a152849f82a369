#include "ground/material/formula.h"

#include "base/text.h"
#include "ground/material/expression_parse.h"

#include <ctype.h>
#include <math.h>
#include <muParserDLL.h>
#include <pthread.h>
#include <string.h>

enum { LONGEST_FORMULA = 2000 };

struct formula {
  const char *text;
  expression steps;
};

/* muparser's C interface passes names and messages through static buffers. Only reading a
 * formula takes this lock. */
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

bool formula_names(const formula *typed, const char *word) {
  const char *text = typed->text;
  for (const char *at = strstr(text, word); at; at = strstr(at + 1, word))
    if ((at == text || !is_word_character(at[-1])) && !is_word_character(at[strlen(word)]))
      return true;
  return false;
}

static talik_status check_grammar(arena *memory, muParserHandle_t parser, const char *text,
                                  int count, const char *const *names, talik_error *error) {
  double any = 0;
  int results = 0;
  mupDefineConst(parser, "pi", M_PI);
  for (int i = 0; i < named_function_count; i++)
    mupDefineFun1(parser, named_functions[i].name, named_functions[i].at, true);
  mupDefineFun2(parser, "atan2d", atan2, true);
  for (int i = 0; i < count; i++)
    mupDefineVar(parser, names[i], &any);
  mupSetExpr(parser, text);
  mupEvalMulti(parser, &results);
  if (mupError(parser)) {
    text_buffer known = {.memory = memory};
    for (int i = 0; i < count; i++)
      text_add(&known, "%s, ", names[i]);
    const char *cause = mupGetErrorMsg(parser);
    return FAIL_INPUT(error,
                      "'%s' is neither a number nor a formula (%.*s). A formula may use %s"
                      "+ - * / ^ and functions such as sqrt",
                      text, (int)strlen(cause) - text_ends_with(cause, "."), cause,
                      text_of(&known));
  }
  if (results != 1)
    return FAIL_INPUT(
        error, "'%s' is ambiguous. Write a decimal point and no separator of thousands", text);
  return TALIK_OK;
}

talik_status formula_compile(arena *memory, const char *text, int count, const char *const *names,
                             const formula **compiled, talik_error *error) {
  if (strlen(text) > LONGEST_FORMULA)
    return FAIL_INPUT(error, "the formula passes the limit of %d characters. Use a table",
                      LONGEST_FORMULA);
  for (const char *at = text; *at; at++)
    if (*at == '=' && at[1] != '=' && (at == text || !strchr("<>=!", at[-1])))
      return FAIL_INPUT(error,
                        "'%s' holds an assignment. Give only the right-hand side, and compare "
                        "with ==, <= or >=",
                        text);
  pthread_mutex_lock(&parser_lock);
  muParserHandle_t parser = mupCreate(muBASETYPE_FLOAT);
  const talik_status status = check_grammar(memory, parser, text, count, names, error);
  mupRelease(parser);
  pthread_mutex_unlock(&parser_lock);
  TRY(status);
  formula *own;
  NEW(memory, own, 1);
  own->text = text_format(memory, "%s", text);
  *compiled = own;
  return expression_parse(memory, text, count, names, &own->steps, error);
}

bool formula_uses(const formula *typed, int variable) {
  for (int i = 0; i < typed->steps.count; i++)
    if (typed->steps.operations[i].kind == OP_VARIABLE &&
        typed->steps.operations[i].operands[0] == variable)
      return true;
  return false;
}

double formula_value(const formula *typed, const double *variables) {
  double results[typed->steps.count];
  return expression_evaluate(&typed->steps, variables, results);
}

enclosure formula_enclose(const formula *typed, const enclosure *variables) {
  return expression_enclose(&typed->steps, variables);
}

int formula_switches(const formula *typed, const double *variables, int room, double *levels) {
  double results[typed->steps.count];
  int count = 0;
  expression_evaluate(&typed->steps, variables, results);
  for (int i = 0; i < typed->steps.count && count < room; i++)
    count += operation_switches(&typed->steps.operations[i], results, &levels[count]);
  return count;
}

/* Soil mechanics takes tangents within a right angle, and sines and cosines within two. A formula
 * that names pi was written with radians in mind, so it gets two whole turns. */
formula_angle formula_angle_at(const formula *typed, const double *variables) {
  double results[typed->steps.count];
  formula_angle found = {0};
  expression_evaluate(&typed->steps, variables, results);
  for (int i = 0; i < typed->steps.count; i++) {
    const operation *step = &typed->steps.operations[i];
    if (step->kind != OP_FUNCTION || step->function->quarter != M_PI / 2)
      continue;
    const double angle = results[step->operands[0]],
                 usual = step->function->shape == SHAPE_WAVE ? M_PI : M_PI / 2;
    found.is_taken = true;
    if (fabs(angle) > (formula_names(typed, "pi") ? 4 * M_PI : usual))
      found = (formula_angle){true, step->function->name, angle};
  }
  return found;
}
