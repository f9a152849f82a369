#include "analyses/stability/slip.h"

#include "analyses/stability/peak_result.h"
#include "analyses/stability/slide.h"

/* Enough for the ends to be placed within a tenth of the distance between them. */
static int decimals_for(point from, point to) {
  return (int)fmax(1, fmin(9, 1 - floor(log10(hypot(to.x - from.x, to.y - from.y)))));
}

static const char *place_in_words(arena *memory, point at, int decimals) {
  const double scale = pow(10, decimals); /* adding 0 drops the sign of a zero */
  return text_format(memory, "(%.*f, %.*f)", decimals, round(at.x * scale) / scale + 0, decimals,
                     round(at.y * scale) / scale + 0);
}

static const char *band_in_words(arena *memory, const slip_surface *slip) {
  const double elements = slip->band_width / slip->element_size;
  if (slip->band_width == 0)
    return "none: most of the slip is a jump in the velocity";
  return text_format(memory, "%.2g m wide, %s; perfect plasticity ties the width to the mesh",
                     slip->band_width,
                     elements < 0.5 ? "within a row of elements"
                                    : text_format(memory, "or %.1f elements", elements));
}

talik_status slope_record_slip(job *run, const stability_answer *answer) {
  slip_surface slip = {0};
  const limit_state *limit = &answer->limit;
  const bool has_softened = slope_has_softened(answer);
  if (limit->mechanism && answer->verdict != OUTCOME_UNDECIDED && !run->is_interrupted)
    TRY(has_softened ? slip_surface_of_mesh(run->memory, limit->body, limit->mechanism[0], &slip)
                     : slide_surface(run->memory, limit, &slip));
  result_set_number(run->result, "slip_depth", slip.line.count ? slip.depth : NAN);
  result_set_number(run->result, "sliding_area", slip.line.count ? slip.area : NAN);
  if (!has_softened)
    result_set_number(run->result, "band_width", slip.line.count ? slip.band_width : NAN);
  if (slip.is_diffuse && !has_softened)
    job_say(run, "slip surface", "none: the ground shears as a whole");
  if (!slip.line.count)
    return TALIK_OK;
  const point from = slip.line.points[0], to = slip.line.points[slip.line.count - 1];
  const int decimals = decimals_for(from, to);
  result_add_reals(run->result, "/slip_surface/points", "m", slip.line.points, slip.line.count, 2,
                   0);
  job_say(run, "slip surface", "%s%s to %s, %.3g m deep; %.4g m² slide",
          answer->verdict == OUTCOME_SETTLEMENT ? "at the limit load, " : "",
          place_in_words(run->memory, from, decimals), place_in_words(run->memory, to, decimals),
          slip.depth, slip.area);
  if (!has_softened)
    job_say(run, "shear band", "%s", band_in_words(run->memory, &slip));
  return TALIK_OK;
}
