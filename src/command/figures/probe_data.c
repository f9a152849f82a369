#include "command/figures/probe_data.h"

#include "input/formats/result_mesh.h"

time_axis time_axis_of(const talik_result *result) {
  const int count = result_rows(result, "/history/day");
  const double *days = result_reals(result, "/history/day", count, 1),
               *years = result_reals(result, "/history/year", count, 1);
  if (!count || !days || !years)
    return (time_axis){0};
  const double span = years[count - 1] - years[0];
  if (span > 0.4 && span < 1e6)
    return (time_axis){
        count, days, years, {years[0], years[count - 1], "Date", .kind = RULER_DATE}};
  return (time_axis){count, days, days, {.label = "Time (days)"}};
}

bool probe_data_of(arena *memory, const talik_result *result, int index, bool is_profile,
                   probe_data *found) {
  static const char *const columns[] = {"day", "depth", "measured", "computed"};
  const char *group = text_format(memory, "/probes/%d", index),
             *prefix = is_profile ? "profile_" : "";
  const char *depth_path = text_format(memory, "%s/%sdepth", group, prefix);
  const int steps = time_axis_of(result).count, depths = result_rows(result, depth_path);
  const double *readings[COUNT_OF(columns)];
  int count = result_rows(result, text_format(memory, "%s/readings/day", group));
  for (int c = 0; c < COUNT_OF(columns); c++) {
    readings[c] =
        result_reals(result, text_format(memory, "%s/readings/%s", group, columns[c]), count, 1);
    count = readings[c] ? count : 0;
  }
  *found = (probe_data){
      result_document_at(result, text_format(memory, "%s/name", group)),
      depths,
      count,
      result_reals(result, depth_path, depths, 1),
      result_reals(result, text_format(memory, "%s/%stemperature", group, prefix), steps, depths),
      readings[0],
      readings[1],
      readings[2],
      readings[3]};
  return steps && depths && found->name && found->depths && found->temperatures;
}
