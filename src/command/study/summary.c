#include "command/study/summary.h"

#include "input/formats/csv.h"

enum { MOST_KEYS = 128 };

static int collect_keys(const sweep *study, const char *keys[MOST_KEYS]) {
  static const char *const left_out[] = {"analysis",      "main_output",   "title",
                                         "fingerprint",   "talik_version", "code_hash",
                                         "format_version"};
  int count = 0;
  for (int point = 0; point < study->point_count; point++) {
    const talik_result *result = study->points[point].result;
    for (int v = 0; result && v < result->value_count && count < MOST_KEYS; v++) {
      bool is_new = true;
      for (int k = 0; k < count; k++)
        is_new = is_new && !text_equal(keys[k], result->values[v].key);
      for (int k = 0; k < COUNT_OF(left_out); k++)
        is_new = is_new && !text_equal(left_out[k], result->values[v].key);
      if (is_new)
        keys[count++] = result->values[v].key;
    }
  }
  return count;
}

static const char *cell_of(const sweep *study, int point, const char *key) {
  const talik_result *result = study->points[point].result;
  const result_value *value = result ? result_value_of(result, key) : NULL;
  if (text_equal(key, "outcome"))
    return sweep_outcome(study, point);
  if (value && value->text)
    return value->text;
  return value && isfinite(value->number) ? text_of_number(study->memory, value->number) : "";
}

void sweep_summary(const sweep *study, text_buffer *csv) {
  const char *keys[MOST_KEYS];
  const int key_count = collect_keys(study, keys);
  for (int a = 0; a < study->axis_count; a++)
    csv_add_cell(csv, study->axes[a].key, a == 0);
  for (int k = 0; k < key_count; k++)
    csv_add_cell(csv, keys[k], false);
  text_add(csv, ",file,message\n");
  for (int point = 0; point < study->point_count; point++) {
    const sweep_point *at = &study->points[point];
    if (at->state == POINT_MISSING)
      continue;
    for (int a = 0; a < study->axis_count; a++)
      csv_add_cell(csv, sweep_value(study, point, a), a == 0);
    for (int k = 0; k < key_count; k++)
      csv_add_cell(csv, cell_of(study, point, keys[k]), false);
    text_buffer message = {.memory = study->memory};
    text_add(&message, "%s", at->message);
    for (int w = 0; at->result && w < at->result->warning_count; w++)
      text_add(&message, "%swarning: %s", w ? " | " : "", at->result->warnings[w]);
    for (size_t i = 0; i < message.length; i++)
      message.data[i] = (char)(message.data[i] == '\n' ? '|' : message.data[i]);
    csv_add_cell(csv, at->result ? sweep_file_name(study, point) : "", false);
    csv_add_cell(csv, text_of(&message), false);
    text_add(csv, "\n");
  }
}
