#include "numerics/cone/cells.h"

#include "base/lane_sums.h"

typedef struct {
  int lane[LANES];
} lane_indices;

/* Cells go in groups of LANES. A row that a cell lacks has zero entries, and stands for any row of
 * its part. */
typedef struct {
  const cell_system *system; /* while it is being filled */
  const cell_operator *numbering;
  dissection layout;
  cholesky *matrix;
  int first_group[PARTS + 1];
  int rows, blocks, width, pairs; /* of a cell */
  int *cell_at;                   /* [group * LANES + lane], or -1 */
  lanes *entries;                 /* [group][row][block][width] */
  lane_indices *gather, *scatter; /* [group][row] places in a vector */
  lane_indices *slots;            /* [group][pair of rows] places in the matrix */
} dense_cells;

LANEWISE void scatter(const lane_indices *at, lanes values, double *into) {
  for (int l = 0; l < LANES; l++)
    into[at->lane[l]] += values[l];
}

LANEWISE const lanes *row_entries(const dense_cells *cells, int group, int row) {
  return cells->entries + ((size_t)group * (size_t)cells->rows + (size_t)row) *
                              (size_t)(cells->blocks * cells->width);
}

LANEWISE void transpose(const void *context, int group, const double *u, vec4 *product) {
  const dense_cells *cells = context;
  CLEAR(product, cells->blocks);
  for (int r = 0; r < cells->rows; r++) {
    const int *at = cells->gather[group * cells->rows + r].lane;
    const lanes value = {u[at[0]], u[at[1]], u[at[2]], u[at[3]],
                         u[at[4]], u[at[5]], u[at[6]], u[at[7]]};
    const lanes *entry = row_entries(cells, group, r);
    for (int b = 0; b < cells->blocks; b++)
      for (int c = 0; c < cells->width; c++)
        product[b].c[c] += *entry++ * value;
  }
}

/* In two sums, so that one product need not wait for the last. */
LANEWISE lanes lanewise_dot(talik_vector_path path, int count, const lanes *a, const lanes *b) {
  lane_sum even, odd;
  int k = 0;
  sum_clear(path, &even);
  sum_clear(path, &odd);
  for (; k + 1 < count; k += 2) {
    sum_add(path, &even, a[k] * b[k]);
    sum_add(path, &odd, a[k + 1] * b[k + 1]);
  }
  if (k < count)
    sum_add(path, &even, a[k] * b[k]);
  return even.whole + odd.whole;
}

LANEWISE void add_product(talik_vector_path path, const void *context, int group, const vec4 *x,
                          double *sum) {
  const dense_cells *cells = context;
  lanes packed[4 * MOST_GROUP_SIZE];
  for (int b = 0; b < cells->blocks; b++)
    for (int c = 0; c < cells->width; c++)
      lanes_store(path, &packed[b * cells->width + c], x[b].c[c]);
  for (int r = 0; r < cells->rows; r++)
    scatter(&cells->scatter[group * cells->rows + r],
            lanewise_dot(path, cells->blocks * cells->width, row_entries(cells, group, r), packed),
            sum);
}

LANEWISE void add_normal(talik_vector_path path, const void *context, int group, const mat4 *D) {
  const dense_cells *cells = context;
  const lane_indices *slot = cells->slots + (size_t)group * (size_t)cells->pairs;
  const int width = cells->width;
  double *values = cholesky_values(cells->matrix, group >= cells->first_group[1]);
  for (int j = 0; j < cells->rows; j++) {
    const lanes *column = row_entries(cells, group, j);
    lanes weighted[4 * MOST_GROUP_SIZE];
    for (int b = 0; b < cells->blocks; b++)
      for (int c = 0; c < width; c++)
        weighted[b * width + c] = lanewise_dot(path, width, D[b].row[c].c, column + b * width);
    for (int i = j; i < cells->rows; i++)
      scatter(slot++,
              lanewise_dot(path, cells->blocks * width, row_entries(cells, group, i), weighted),
              values);
  }
}

FOR_EACH_VECTOR_PATH(transpose, (const void *context, int group, const double *u, vec4 *product),
                     (context, group, u, product));
FOR_EACH_VECTOR_PATH(add_product, (const void *context, int group, const vec4 *x, double *sum),
                     (path, context, group, x, sum));
FOR_EACH_VECTOR_PATH(add_normal, (const void *context, int group, const mat4 *D),
                     (path, context, group, D));

/* Gives the places of a cell's rows in a vector, and returns their count. */
static int rows_of_cell(const dense_cells *cells, int cell, int rows[MOST_CELL_ROWS]) {
  const cell_system *system = cells->system;
  int count = 0;
  for (int n = 0; cell >= 0 && n < system->nodes_per_cell; n++) {
    const int node = system->cells[cell * system->nodes_per_cell + n];
    for (int r = 0; node >= 0 && r < system->nodes[node].count; r++)
      rows[count++] = cell_operator_row(cells->numbering, node, r);
  }
  return count;
}

static void index_cell(const dense_cells *cells, int part, int group, int lane) {
  const int unknowns = cells->layout.start[PARTS + 1], all = cells->numbering->A.rows;
  const int spare = cholesky_slot(cells->matrix, part, unknowns, 0);
  const int own = cells->layout.start[part + 1] > cells->layout.start[part]
                      ? cells->layout.start[part]
                      : all - 1;
  lane_indices *slot = cells->slots + (size_t)group * (size_t)cells->pairs;
  int rows[MOST_CELL_ROWS];
  const int count = rows_of_cell(cells, cells->cell_at[group * LANES + lane], rows);
  for (int j = 0; j < cells->rows; j++) {
    const int row = j < count ? rows[j] : own;
    cells->gather[group * cells->rows + j].lane[lane] = row;
    cells->scatter[group * cells->rows + j].lane[lane] =
        dissection_place(&cells->layout, all, part, row);
    for (int i = j; i < cells->rows; i++, slot++) {
      if (i >= count || rows[i] >= unknowns || row >= unknowns)
        slot->lane[lane] = spare;
      else if (i > j && rows[i] == rows[i - 1] + 1 && rows[i] > row) /* further down one column */
        slot->lane[lane] = slot[-1].lane[lane] + 1;
      else
        slot->lane[lane] = cholesky_slot(cells->matrix, part, rows[i], row);
    }
  }
}

static void fill_part(void *context, int part) {
  const dense_cells *cells = context;
  const size_t size = (size_t)cells->rows * (size_t)(cells->blocks * cells->width);
  cell_matrix matrix = {{{0}}};
  for (int at = LANES * cells->first_group[part]; at < LANES * cells->first_group[part + 1]; at++) {
    lanes *entry = cells->entries + (size_t)(at / LANES) * size;
    index_cell(cells, part, at / LANES, at % LANES);
    if (cells->cell_at[at] < 0)
      continue;
    cells->system->fill(cells->system->context, cells->cell_at[at], matrix);
    for (int r = 0; r < cells->rows; r++) {
      for (int b = 0; b < cells->blocks; b++)
        for (int c = 0; c < cells->width; c++)
          (*entry++)[at % LANES] = matrix[r][b][c];
      CLEAR(matrix[r], cells->blocks);
    }
  }
}

static talik_status number_rows(arena *memory, const cell_system *system, dissection *layout,
                                cell_operator *created) {
  const int size = system->nodes_per_cell;
  int *unknowns, *filled;
  NEW(memory, unknowns, system->node_count);
  NEW(memory, filled, system->cell_count * size);
  NEW(memory, created->first_row, system->node_count + 1);
  for (int n = 0; n < system->node_count; n++) {
    created->first_row[n + 1] = created->first_row[n] + system->nodes[n].count;
    for (int r = 0; r < system->nodes[n].count; r++)
      unknowns[n] += !(system->nodes[n].held >> r & 1);
  }
  for (int k = 0; k < system->cell_count * size; k++)
    filled[k] = system->cells[k] >= 0 ? system->cells[k] : system->cells[k - k % size];
  TRY(dissect(memory, &(cell_graph){system->node_count, system->cell_count, size, filled, unknowns},
              layout));
  NEW(memory, created->row_at, created->first_row[system->node_count]);
  int *row_at = created->row_at;
  created->A.rows = layout->start[PARTS + 1];
  for (int n = 0; n < system->node_count; n++)
    for (int r = 0, next = layout->first_unknown[n]; r < system->nodes[n].count; r++)
      *row_at++ = system->nodes[n].held >> r & 1 ? created->A.rows++ : next++;
  return TALIK_OK;
}

static talik_status group_cells(arena *memory, dense_cells *cells, cell_operator *created) {
  const int count = cells->system->cell_count;
  NEW(memory, cells->cell_at, count + PARTS * LANES);
  NEW(memory, created->place_of, count);
  const int *kinds = cells->system->kinds;
  int last_kind = 0;
  for (int cell = 0; kinds && cell < count; cell++)
    last_kind = kinds[cell] > last_kind ? kinds[cell] : last_kind;
  for (int part = 0, at = 0; part < PARTS; part++) {
    for (int kind = 0; kind <= last_kind; kind++)
      for (int cell = 0; cell < count; cell++)
        if (cells->layout.part_of_cell[cell] == part && (!kinds || kinds[cell] == kind)) {
          created->place_of[cell] = at / LANES * cells->blocks * LANES + at % LANES;
          cells->cell_at[at++] = cell;
        }
    while (at % LANES != 0)
      cells->cell_at[at++] = -1;
    cells->first_group[part + 1] = at / LANES;
  }
  return TALIK_OK;
}

talik_status cell_operator_create(arena *memory, const cell_system *system, team *workers,
                                  linear_counters *counters, cell_operator *created) {
  const talik_vector_path path = team_vector_path(workers);
  const int rows = system->rows_per_cell;
  dense_cells *cells;
  NEW(memory, cells, 1);
  *cells = (dense_cells){.system = system,
                         .numbering = created,
                         .rows = rows,
                         .blocks = system->blocks_per_cell,
                         .width = system->width,
                         .pairs = rows * (rows + 1) / 2};
  *created = (cell_operator){.A = {.context = cells,
                                   .workers = workers,
                                   .layout = &cells->layout,
                                   .group_size = cells->blocks,
                                   .transpose = transpose_paths[path],
                                   .add_product = add_product_paths[path],
                                   .add_normal = add_normal_paths[path]}};
  TRY(number_rows(memory, system, &cells->layout, created));
  TRY(cholesky_create(memory, &cells->layout, workers, counters, &cells->matrix));
  TRY(group_cells(memory, cells, created));
  const size_t groups = (size_t)cells->first_group[PARTS];
  NEW(memory, cells->entries, groups * (size_t)(rows * cells->blocks * cells->width));
  NEW(memory, cells->gather, groups * (size_t)rows);
  NEW(memory, cells->scatter, groups * (size_t)rows);
  NEW(memory, cells->slots, groups * (size_t)cells->pairs);
  team_run(workers, fill_part, cells);
  created->A.matrix = cells->matrix;
  COPY(created->A.first_group, cells->first_group, PARTS + 1);
  return TALIK_OK;
}
