#include "analyses/seepage/seepage.h"

#include "analyses/section/fields.h"
#include "analyses/section/section.h"
#include "solvers/water/seepage.h"

talik_status seepage_prepare(job *run, void **plan, talik_error *error) {
  slope_plan *slope;
  NEW(run->memory, slope, 1);
  *plan = slope;
  TRY(section_read(run, slope, error));
  return section_lay(run, slope, error);
}

static void say_discharge(job *run, const slope_plan *plan) {
  const seepage_flow *flow = plan->body.fields->flow;
  result_set_text(run->result, "outcome", "complete");
  result_set_number(run->result, "estimated_error", flow->estimated_error);
  text_add(&run->result->summary, "Discharge: %#.4g m³/s for each metre of the section.\n",
           flow->inflow);
  job_say(run, "balance", "%.6g m³/s enters and %.6g leaves", flow->inflow, flow->outflow);
  job_say(run, "mesh", "%d elements, %d nodes", flow->grid->element_count, flow->grid->node_count);
  if (flow->grid != run->grid && !plan->is_generated)
    result_add_mesh(run->result, "/input_mesh", run->grid);
}

talik_status seepage_solve(job *run, void *plan, talik_error *error) {
  const slope_plan *slope = plan;
  (void)error;
  if (!job_is_interrupted(run))
    say_discharge(run, slope);
  return slope_record_model(run, slope, &slope->body);
}
