#include "fem/loads.h"

void loads_add_gravity(const space *layout, double *force) {
  const model *body = layout->body;
  for (int at = 0; at < space_point_blocks(layout); at++)
    for (int lane = 0; lane < LANES; lane++) {
      const double weight = layout->geometry[at].weight[lane] *
                            body->soils[space_point(layout, at, lane)].unit_weight;
      for (int n = 0; n < Q8_NODES; n++)
        force[layout->blocks[at / layout->points].gather[2 * n + 1][lane]] -=
            weight * body->rule.shape[at % layout->points].value[n];
    }
}
