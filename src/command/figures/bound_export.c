#include "command/figures/bound_export.h"

#include "solvers/bounds/bernstein.h"

static void add_place(const bound_field *found, int triangle, int index, double barycentric[3],
                      text_buffer *csv) {
  const exponents power = bernstein_exponents(found->degree, index);
  point corners[3], at = {0, 0};
  bound_field_corners(found, triangle, corners);
  for (int c = 0; c < 3; c++) {
    barycentric[c] = (double)power.of[c] / found->degree;
    at = (point){at.x + barycentric[c] * corners[c].x, at.y + barycentric[c] * corners[c].y};
  }
  text_add(csv, "%d,%d,%.15g,%.15g", triangle, index, at.x, at.y);
}

talik_status export_bound(const talik_result *result, bound_field_kind kind, text_buffer *csv,
                          talik_error *error) {
  carried_stress carried;
  bound_field found;
  if (!bound_field_of(result, kind, &found))
    return FAIL_INPUT(error, "%s: /bounds/%s: its datasets do not fit together. Run the case again",
                      result->source, kind == LOWER_STRESS ? "lower" : "upper");
  if (kind == LOWER_STRESS)
    TRY(carried_stress_of(csv->memory, result, &carried, error));
  text_add(csv, "triangle,point,x (m),y (m),%s\n",
           kind == LOWER_STRESS ? "stress_xx (kPa),stress_yy (kPa),stress_xy (kPa),strength_used"
                                : "velocity_x,velocity_y");
  for (int t = 0; t < found.count; t++)
    for (int i = 0; i < bernstein_count(found.degree); i++) {
      double barycentric[3], value[3];
      add_place(&found, t, i, barycentric, csv);
      bound_field_at(&found, t, barycentric, value);
      for (int k = 0; k < found.components; k++)
        text_add(csv, ",%s", text_of_number(csv->memory, value[k]));
      if (kind == LOWER_STRESS)
        text_add(csv, ",%s",
                 text_of_number(csv->memory, strength_used_at(&carried, t, barycentric)));
      text_add(csv, "\n");
    }
  return TALIK_OK;
}
