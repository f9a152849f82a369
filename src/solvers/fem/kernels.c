#include "solvers/fem/kernels.h"

#include "base/lane_sums.h"

LANEWISE void gather(const element_block *block, const double *vector, lanes local[ELEMENT_DOFS]) {
  for (int k = 0; k < ELEMENT_DOFS; k++) {
    const int *at = block->gather[k];
    __asm__("" : "+r"(at)); /* or GCC uses gather instructions, which many processors do slowly */
    local[k] = (lanes){vector[at[0]], vector[at[1]], vector[at[2]], vector[at[3]],
                       vector[at[4]], vector[at[5]], vector[at[6]], vector[at[7]]};
  }
}

/* One lane at a time, because neighbouring elements add to the same places. */
LANEWISE void scatter(const int at[LANES], lanes values, double *into) {
  for (int l = 0; l < LANES; l++)
    into[at[l]] += values[l];
}

LANEWISE void strain_of(const space *layout, int block, const double *displacement,
                        plane_tensor *strain) {
  lanes u[ELEMENT_DOFS];
  gather(&layout->blocks[block], displacement, u);
  for (int g = 0; g < layout->points; g++) {
    const point_geometry *at = &layout->geometry[block * layout->points + g];
    lanes xx = {0}, yy = {0}, xy = {0}, yx = {0};
    for (int n = 0; n < Q8_NODES; n++) {
      xx += at->by_x[n] * u[2 * n];
      xy += at->by_y[n] * u[2 * n];
      yx += at->by_x[n] * u[2 * n + 1];
      yy += at->by_y[n] * u[2 * n + 1];
    }
    strain[g] = (plane_tensor){{xx, yy, xy + yx}};
  }
}

LANEWISE void add_force(talik_vector_path path, const space *layout, int block,
                        const plane_tensor *stress, double *force) {
  const point_geometry *at = &layout->geometry[block * layout->points];
  lanes weighted[MOST_GAUSS_POINTS][3];
  for (int g = 0; g < layout->points; g++)
    for (int c = 0; c < 3; c++)
      weighted[g][c] = at[g].weight * stress[g].c[c];
  for (int n = 0; n < Q8_NODES; n++) {
    lane_sum in_x, in_y;
    sum_clear(path, &in_x);
    sum_clear(path, &in_y);
    for (int g = 0; g < layout->points; g++) {
      sum_add(path, &in_x, at[g].by_x[n] * weighted[g][0] + at[g].by_y[n] * weighted[g][2]);
      sum_add(path, &in_y, at[g].by_y[n] * weighted[g][1] + at[g].by_x[n] * weighted[g][2]);
    }
    scatter(layout->blocks[block].scatter[2 * n], in_x.whole, force);
    scatter(layout->blocks[block].scatter[2 * n + 1], in_y.whole, force);
  }
}

LANEWISE void add_stiffness(talik_vector_path path, const space *layout, int block,
                            const plane_tangent *tangent) {
  const point_geometry *at = &layout->geometry[block * layout->points];
  double *values = cholesky_values(layout->matrix, block >= layout->first_block[1]);
  for (int b = 0, pair = 0; b < Q8_NODES; b++) {
    lanes stress[MOST_GAUSS_POINTS][2][3]; /* from a unit displacement of node b, weighted */
    for (int g = 0; g < layout->points; g++) {
      const lanes by_x = at[g].weight * at[g].by_x[b], by_y = at[g].weight * at[g].by_y[b];
      for (int c = 0; c < 3; c++) {
        stress[g][0][c] = tangent[g].c[c][0] * by_x + tangent[g].c[c][2] * by_y;
        stress[g][1][c] = tangent[g].c[c][1] * by_y + tangent[g].c[c][2] * by_x;
      }
    }
    for (int a = b; a < Q8_NODES; a++, pair++)
      for (int j = 0; j < 2; j++) {
        lane_sum in_x, in_y;
        sum_clear(path, &in_x);
        sum_clear(path, &in_y);
        for (int g = 0; g < layout->points; g++) {
          sum_add(path, &in_x, at[g].by_x[a] * stress[g][j][0] + at[g].by_y[a] * stress[g][j][2]);
          sum_add(path, &in_y, at[g].by_y[a] * stress[g][j][1] + at[g].by_x[a] * stress[g][j][2]);
        }
        scatter(layout->blocks[block].slots[pair][0][j], in_x.whole, values);
        scatter(layout->blocks[block].slots[pair][1][j], in_y.whole, values);
      }
  }
}

typedef struct {
  const space *layout;
  const plane_tangent *tangents;
  const double *displacement;
  double *force;
} product;

LANEWISE void multiply(talik_vector_path path, void *context, int part) {
  const product *job = context;
  const space *layout = job->layout;
  part_clear_force(layout, part, job->force);
  for (int block = layout->first_block[part]; block < layout->first_block[part + 1]; block++) {
    plane_tensor strain[MOST_GAUSS_POINTS], stress[MOST_GAUSS_POINTS];
    strain_of(layout, block, job->displacement, strain);
    for (int g = 0; g < layout->points; g++)
      for (int c = 0; c < 3; c++) {
        const lanes *row = job->tangents[block * layout->points + g].c[c];
        stress[g].c[c] =
            row[0] * strain[g].c[0] + row[1] * strain[g].c[1] + row[2] * strain[g].c[2];
      }
    add_force(path, layout, block, stress, job->force);
  }
}

FOR_EACH_VECTOR_PATH(strain_of, (const space *layout, int block, const double *u, plane_tensor *to),
                     (layout, block, u, to));
FOR_EACH_VECTOR_PATH(add_force,
                     (const space *layout, int block, const plane_tensor *stress, double *force),
                     (path, layout, block, stress, force));
FOR_EACH_VECTOR_PATH(add_stiffness, (const space *layout, int block, const plane_tangent *tangent),
                     (path, layout, block, tangent));
FOR_EACH_VECTOR_PATH(multiply, (void *context, int part), (path, context, part));

void block_strain(const space *layout, int block, const double *displacement,
                  plane_tensor *strain) {
  strain_of_paths[team_vector_path(layout->workers)](layout, block, displacement, strain);
}

void part_clear_force(const space *layout, int part, double *force) {
  dissection_clear(&layout->layout, layout->dofs, part, force);
}

void block_add_force(const space *layout, int block, const plane_tensor *stress, double *force) {
  add_force_paths[team_vector_path(layout->workers)](layout, block, stress, force);
}

void block_add_stiffness(const space *layout, int block, const plane_tangent *tangent) {
  add_stiffness_paths[team_vector_path(layout->workers)](layout, block, tangent);
}

void apply_stiffness(const space *layout, const plane_tangent *tangents, const double *displacement,
                     double *force) {
  product job = {layout, tangents, displacement, force};
  team_run(layout->workers, multiply_paths[team_vector_path(layout->workers)], &job);
  space_merge_force(layout, force);
}
