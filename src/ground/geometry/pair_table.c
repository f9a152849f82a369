#include "ground/geometry/pair_table.h"

talik_status pair_value(arena *memory, pair_table *pairs, int a, int b, int **value) {
  const int larger = a > b ? a : b, other = a + b - larger;
  while (pairs->node_count <= larger)
    APPEND(memory, pairs->newest, pairs->node_count, 0);
  int entry = pairs->newest[larger];
  while (entry > 0 && pairs->entries[entry - 1].other != other)
    entry = pairs->entries[entry - 1].older;
  if (entry == 0) {
    APPEND(memory, pairs->entries, pairs->entry_count,
           (pair_entry){other, -1, pairs->newest[larger]});
    entry = pairs->newest[larger] = pairs->entry_count;
  }
  *value = &pairs->entries[entry - 1].value;
  return TALIK_OK;
}
