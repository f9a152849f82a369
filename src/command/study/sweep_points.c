#include "command/study/sweep_points.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

bool sweep_owns(const sweep *study, int point) {
  return point % study->shard_count == study->shard;
}

const char *sweep_value(const sweep *study, int point, int axis_index) {
  for (int a = study->axis_count - 1; a > axis_index; a--)
    point /= study->axes[a].count;
  return study->axes[axis_index].values[point % study->axes[axis_index].count];
}

const char *sweep_label(const sweep *study, int point) {
  text_buffer label = {.memory = study->memory};
  for (int a = 0; a < study->axis_count; a++)
    text_add(&label, "%s%s=%s", a ? "," : "", study->axes[a].key, sweep_value(study, point, a));
  return text_of(&label);
}

/* Named by its values, so that a sweep that is widened or reordered finds its earlier points. */
const char *sweep_file_name(const sweep *study, int point) {
  enum { LONGEST = 160 };
  const char *label = sweep_label(study, point);
  char name[LONGEST + 1] = {0};
  for (int i = 0; i < LONGEST && label[i]; i++)
    name[i] =
        (char)(isalnum((unsigned char)label[i]) || strchr("=,.+-", label[i]) ? label[i] : '_');
  if (text_equal(name, label))
    return text_format(study->memory, "%s.h5", name);
  return text_format(study->memory, "%s-%016" PRIx64 ".h5", name,
                     text_hash(TEXT_HASH_START, label, strlen(label)));
}

const char *sweep_outcome(const sweep *study, int point) {
  const sweep_point *at = &study->points[point];
  if (at->result)
    return talik_result_text(at->result, "outcome");
  return at->state == POINT_INVALID ? "invalid" : "undecided";
}
