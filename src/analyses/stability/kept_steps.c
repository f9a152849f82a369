#include "analyses/stability/kept_steps.h"

#include "base/machine.h"

#include <limits.h>
#include <math.h>

enum {
  TENSOR_VALUES = 2 * COMPONENTS + 1, /* stress, plastic strain and its equivalent */
  DISPLACEMENT_VALUES = 2 + 3,        /* as it is, and padded for ParaView */
  SOFTENING_VALUES = 2,
  COPIES = 2, /* the result's, and the file's image */
  BYTES_OF_HEADERS = 20000
};

/* The rest is the solver's. */
static const double share_of_memory = 0.6;

static double bytes_of_step(const model *body) {
  const double points = (double)body->grid->element_count * body->rule.count;
  const int at_point = TENSOR_VALUES + (model_softens(body) ? SOFTENING_VALUES : 0);
  const double values =
      points * at_point + (double)body->grid->node_count * (at_point + DISPLACEMENT_VALUES);
  return COPIES * (values * sizeof(double) + BYTES_OF_HEADERS);
}

int kept_steps_that_fit(const model *body) {
  return (int)fmin(share_of_memory * available_memory() / bytes_of_step(body), INT_MAX);
}

talik_status check_kept_steps(const model *body, const stepping_settings *settings, double reach,
                              talik_error *error) {
  double count = 0;
  for (int i = 0; i < settings->keep_count; i++)
    count += settings->keep_at[i] <= reach;
  if (settings->keep_every > 0 && settings->increment > 0 && isfinite(reach))
    count = floor(reach / settings->increment / settings->keep_every);
  const int room = count > 0 ? kept_steps_that_fit(body) : 0;
  if (count <= room)
    return TALIK_OK;
  return FAIL_INPUT(error,
                    "analysis.keep_steps: %.0f steps of %d elements, up to the limit load, would "
                    "take %.3g GB, and this "
                    "process has the memory for %d. Keep fewer steps",
                    count, body->grid->element_count, 1e-9 * count * bytes_of_step(body), room);
}
