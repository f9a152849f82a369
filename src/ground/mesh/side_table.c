#include "ground/mesh/side_table.h"

talik_status side_table_create(arena *memory, const mesh *grid, int most_elements,
                               side_table *table) {
  table->grid = grid;
  NEW(memory, table->first, grid->node_count);
  NEW(memory, table->next, (size_t)most_elements * Q8_SIDES);
  return TALIK_OK;
}

void side_table_add_element(side_table *table, int element) {
  for (int corner = 0; corner < Q8_SIDES; corner++) {
    const int side = Q8_SIDES * element + corner, from = table->grid->elements[element][corner];
    table->next[side] = table->first[from];
    table->first[from] = side + 1;
  }
}

int side_table_find(const side_table *table, int from, int to) {
  int side = table->first[from] - 1;
  while (side >= 0 && table->grid->elements[side / Q8_SIDES][(side + 1) % Q8_SIDES] != to)
    side = table->next[side] - 1;
  return side;
}
