#include "analyses/stability/slip.h"

#include "solvers/bounds/slip_surface.h"

talik_status slope_record_slip(job *run, const stability_answer *answer) {
  slip_surface slip = {.depth = NAN, .area = NAN, .band_width = NAN};
  if (answer->limit.mechanism && answer->verdict != OUTCOME_UNDECIDED && !run->is_interrupted)
    TRY(slip_surface_trace(run->memory, answer->limit.body->grid, &answer->limit.body->rule,
                           answer->limit.mechanism[0], answer->limit.shear, &slip));
  result_set_number(run->result, "slip_depth", slip.depth);
  result_set_number(run->result, "sliding_area", slip.area);
  result_set_number(run->result, "band_width", slip.band_width);
  if (slip.is_diffuse)
    job_say(run, "slip surface", "none: the ground shears as a whole");
  if (!slip.line.count)
    return TALIK_OK;
  const point from = slip.line.points[0], to = slip.line.points[slip.line.count - 1];
  result_add_reals(run->result, "/slip_surface/points", "m", slip.line.points, slip.line.count, 2,
                   0);
  job_say(run, "slip surface", "%s(%.1f, %.1f) to (%.1f, %.1f), %.3g m deep%s",
          answer->verdict == OUTCOME_SETTLEMENT ? "at the limit load, " : "", from.x, from.y, to.x,
          to.y, slip.depth,
          isnan(slip.area) ? "" : text_format(run->memory, "; %.4g m² slide", slip.area));
  const double elements = slip.band_width / slip.element_size;
  job_say(run, "shear band", "%.2g m wide, %s; perfect plasticity ties the width to the mesh",
          slip.band_width,
          elements < 0.5 ? "in a row of thin elements"
                         : text_format(run->memory, "or %.1f elements", elements));
  return TALIK_OK;
}
