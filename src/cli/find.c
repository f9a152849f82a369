#include "cli/cli.h"
#include "study/crossing.h"
#include "study/values.h"

#include <math.h>
#include <stdio.h>

static void on_progress(const crossing *search, sample latest) {
  show_progress("run %d: %s = %.6g gives %.5g", search->runs, search->key, latest.at,
                latest.output);
}

static talik_status read_question(invocation *call, crossing *search) {
  assignment *varied, *until;
  int varied_count, until_count;
  TRY(flag_assignments(call, FLAG_VARY, &varied, &varied_count));
  TRY(flag_assignments(call, FLAG_UNTIL, &until, &until_count));
  if (varied_count != 1 || until_count != 1)
    return FAIL_INPUT(&call->error, "give one --vary KEY=LOW:HIGH and one --until OUTPUT=VALUE");
  search->key = varied->key;
  search->output = until->key;
  if (!range_parse(call->memory, varied->value, 2, search->ends, &search->unit) ||
      search->ends[0] == search->ends[1])
    return FAIL_INPUT(&call->error, "--vary %s=%s: write two different ends as LOW:HIGH",
                      varied->key, varied->value);
  if (!text_is_number(until->value, &search->level))
    return FAIL_INPUT(&call->error, "--until %s=%s: give a plain number, in the result's unit",
                      until->key, until->value);
  return TALIK_OK;
}

static void say(const crossing *search, text_buffer *words) {
  const sample *ends = search->bracket;
  if (search->kind == CROSSING_FOUND)
    text_add(words, "%s crosses %g at %s = %.5g%s", search->output, search->level, search->key,
             search->best.at, search->unit);
  else if (search->kind == CROSSING_JUMP)
    text_add(words, "%s jumps over %g, from %.5g to %.5g, at %s = %.5g%s", search->output,
             search->level, ends[0].output, ends[1].output, search->key, search->best.at,
             search->unit);
  else if (search->kind == CROSSING_NONE)
    text_add(words, "There is no crossing: for %s from %g to %g%s, %s stays %s %g (%.5g to %.5g)",
             search->key, search->ends[0], search->ends[1], search->unit, search->output,
             ends[0].output > search->level ? "above" : "below", search->level, ends[0].output,
             ends[1].output);
  else
    text_add(words, "Undecided: the run at %s = %.6g%s reached no answer", search->key,
             search->best.at, search->unit);
  text_add(words, ", after %d runs.\n", search->runs);
}

static talik_status run(invocation *call) {
  static const char *const outcomes[] = {"found", "jump", "no-crossing", "undecided"};
  crossing search = {.memory = call->memory, .on_progress = on_progress};
  TRY(read_question(call, &search));
  TRY(load_case(call, &search.input));
  const talik_status status = crossing_find(&search, &call->error);
  end_progress();
  TRY(status);
  talik_result *answer = search.notes;
  const bool is_found = search.kind == CROSSING_FOUND || search.kind == CROSSING_JUMP;
  if (search.crossings > 1)
    result_warn(answer, "the range holds at least %d crossings; this is the one nearest to %g",
                search.crossings, search.ends[0]);
  result_set_text(answer, "outcome", outcomes[search.kind]);
  result_set_text(answer, "key", search.key);
  result_set_number(answer, "value", is_found ? search.best.at : NAN);
  result_set_number(answer, search.key, is_found ? search.best.at : NAN);
  result_set_number(answer, search.output, is_found ? search.best.output : NAN);
  result_set_count(answer, "runs", search.runs);
  say(&search, &answer->summary);
  call->is_undecided = search.kind == CROSSING_UNDECIDED;
  return print_answer(call, answer, NULL);
}

const command find_command = {
    .name = "find",
    .purpose = "Find the value of a key at which an output crosses a level",
    .usage = "CASE.yaml --vary KEY=LOW:HIGH --until OUTPUT=VALUE [--set KEY=VALUE]... [--json]",
    .help = "  --vary KEY=LOW:HIGH   the key and the range to search; a unit may follow\n"
            "  --until OUTPUT=VALUE  a key of the result, and its level\n"
            "  --set KEY=VALUE       change one key for all runs\n"
            "  --json                print one JSON object\n"
            "\n"
            "Example:\n"
            "  talik find slope.yaml --vary temperature=-8:0 --until limit_load_factor=3\n",
    .flags = TAKES(FLAG_VARY) | TAKES(FLAG_UNTIL) | TAKES(FLAG_SET) | TAKES(FLAG_JSON),
    .run = run};
