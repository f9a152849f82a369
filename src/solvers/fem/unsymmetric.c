#include "solvers/fem/unsymmetric.h"

static void add_element(const space *layout, const plane_tangent *tangents, int block, int lane,
                        lu *matrix) {
  double stiffness[ELEMENT_DOFS][ELEMENT_DOFS] = {{0}};
  for (int i = block * layout->points; i < (block + 1) * layout->points; i++) {
    const point_geometry *at = &layout->geometry[i];
    double B[ELEMENT_DOFS][3] = {{0}};
    for (int n = 0; n < Q8_NODES; n++) {
      B[2 * n][0] = B[2 * n + 1][2] = at->by_x[n][lane];
      B[2 * n][2] = B[2 * n + 1][1] = at->by_y[n][lane];
    }
    for (int column = 0; column < ELEMENT_DOFS; column++)
      for (int c = 0; c < 3; c++) {
        const lanes *D = tangents[i].c[c];
        const double stress =
            at->weight[lane] *
            (D[0][lane] * B[column][0] + D[1][lane] * B[column][1] + D[2][lane] * B[column][2]);
        for (int row = 0; row < ELEMENT_DOFS; row++)
          stiffness[column][row] += B[row][c] * stress;
      }
  }
  const element_block *places = &layout->blocks[block];
  for (int column = 0; column < ELEMENT_DOFS; column++)
    for (int row = 0; row < ELEMENT_DOFS; row++)
      lu_add(matrix, places->gather[row][lane], places->gather[column][lane],
             stiffness[column][row]);
}

void assemble_unsymmetric(const space *layout, const plane_tangent *tangents, lu *matrix) {
  lu_clear(matrix);
  for (int block = 0; block < layout->first_block[PARTS]; block++)
    for (int lane = 0; lane < LANES; lane++)
      add_element(layout, tangents, block, lane, matrix);
}
