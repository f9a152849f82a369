/* The multifrontal method (Duff and Reid 1983). Each front takes the matrix's entries in its own
 * columns and its children's updates, eliminates those columns, and leaves an update for its
 * parent. Each part's fronts are worked on by one thread, and the interface is the root of both. */
#include "numerics/linear/cholesky.h"

#include "numerics/linear/panel.h"
#include "numerics/linear/vector.h"

typedef struct {
  int first_slot, own_slots; /* its own columns' entries in the pattern */
  double *values;            /* those, then the interface's, then a spare one */
  double *x[MOST_CARRIED];   /* [unknowns] with a copy of its own of the interface */
  int *row_in_front;         /* [unknowns] while the fronts are indexed */
  lanes *work;
  bool definite;
} substructure;

struct cholesky {
  team *workers;
  linear_counters *counters;
  const dissection *layout;
  panel_kernels kernels;
  int root;             /* the interface's front */
  int shared_slots;     /* its entries in the pattern, which come last */
  dense_front *fronts;  /* [root + 1] */
  int *child, *sibling; /* [root + 1] counted from 1 */
  int *places;          /* [entry of the pattern] in its front's panel */
  int *in_parents;      /* the fronts' `in_parent`, in turn */
  substructure parts[PARTS];
  double damping, least_damping;
  int vector_count;
  double *const *vectors; /* that are being solved for */
};

static void index_front(const cholesky *matrix, int f, int *row_in_front) {
  const dissection *layout = matrix->layout;
  const front *shape = &layout->fronts[f];
  for (int j = 0; j < shape->width; j++)
    row_in_front[shape->first + j] = j;
  for (int i = 0; i < shape->below; i++)
    row_in_front[shape->rows[i]] = blocks_of(shape->width) * LANES + i;
  for (int j = 0, column = shape->first; j < shape->width; j++, column++)
    for (int k = layout->column_start[column]; k < layout->column_start[column + 1]; k++)
      matrix->places[k] = panel_place(shape, row_in_front[layout->rows[k]], j);
  for (int c = matrix->child[f] - 1; c >= 0; c = matrix->sibling[c] - 1) {
    int *in_parent = matrix->in_parents + (matrix->fronts[c].in_parent - matrix->in_parents);
    for (int i = 0; i < layout->fronts[c].below; i++)
      in_parent[i] = row_in_front[layout->fronts[c].rows[i]];
  }
}

static void index_part(void *context, int part) {
  const cholesky *matrix = context;
  const int *first = matrix->layout->first_front;
  for (int f = first[part]; f < first[part + 1]; f++)
    index_front(matrix, f, matrix->parts[part].row_in_front);
}

/* An update lives until its parent has taken it. So two stacks serve, one for the even depths of
 * the tree and one for the odd. */
static talik_status place_updates(arena *memory, arena *scratch, const cholesky *matrix, int part) {
  const front *shapes = matrix->layout->fronts;
  const int first = matrix->layout->first_front[part], end = matrix->layout->first_front[part + 1];
  size_t *offsets, tops[2] = {0}, sizes[2] = {0};
  bool *is_odd;
  lanes *stacks[2];
  NEW(scratch, offsets, matrix->root + 1);
  NEW(scratch, is_odd, matrix->root + 1);
  for (int f = end - 1; f >= first; f--)
    is_odd[f] = shapes[f].parent < 0 || !is_odd[shapes[f].parent];
  for (int f = first; f < end; f++) {
    const int own = is_odd[f];
    offsets[f] = tops[own];
    tops[own] += update_size(&shapes[f]);
    sizes[own] = tops[own] > sizes[own] ? tops[own] : sizes[own];
    for (int c = matrix->child[f] - 1; c >= 0; c = matrix->sibling[c] - 1)
      tops[!own] -= update_size(&shapes[c]);
  }
  for (int odd = 0; odd < 2; odd++)
    NEW(memory, stacks[odd], sizes[odd] + 2); /* with a spare vector at each end */
  for (int f = first; f < end; f++)
    matrix->fronts[f].update = stacks[is_odd[f]] + 1 + offsets[f];
  return TALIK_OK;
}

/* Gives the most blocks of rows that a front has. */
static talik_status place_fronts(arena *memory, cholesky *matrix, int *tallest) {
  const front *shapes = matrix->layout->fronts;
  size_t vectors = 0, rows = 0;
  lanes *factor;
  NEW(memory, matrix->fronts, matrix->root + 1);
  NEW(memory, matrix->child, matrix->root + 1);
  NEW(memory, matrix->sibling, matrix->root + 1);
  *tallest = 0;
  for (int f = 0; f <= matrix->root; f++) {
    const int height = blocks_of(shapes[f].width) + blocks_of(shapes[f].below);
    *tallest = height > *tallest ? height : *tallest;
    vectors += panel_size(&shapes[f]);
    rows += (size_t)shapes[f].below;
    if (shapes[f].parent >= 0) {
      matrix->sibling[f] = matrix->child[shapes[f].parent];
      matrix->child[shapes[f].parent] = f + 1;
    }
  }
  NEW(memory, factor, vectors);
  NEW(memory, matrix->in_parents, rows);
  const int *in_parent = matrix->in_parents;
  for (int f = 0; f <= matrix->root; f++) {
    matrix->fronts[f] = (dense_front){.shape = &shapes[f], .panel = factor, .in_parent = in_parent};
    factor += panel_size(&shapes[f]);
    in_parent += shapes[f].below;
  }
  return TALIK_OK;
}

talik_status cholesky_create(arena *memory, const dissection *layout, team *workers,
                             linear_counters *counters, cholesky **created) {
  const int *starts = layout->column_start, unknowns = layout->start[PARTS + 1];
  cholesky *matrix;
  arena *scratch;
  int tallest;
  NEW(memory, matrix, 1);
  NEW_ARENA(memory, scratch);
  *matrix = (cholesky){.workers = workers,
                       .counters = counters,
                       .layout = layout,
                       .kernels = panel_kernels_for(team_vector_path(workers)),
                       .root = layout->first_front[PARTS],
                       .shared_slots = starts[unknowns] - starts[layout->start[PARTS]]};
  NEW(memory, matrix->places, starts[unknowns]);
  TRY(place_fronts(memory, matrix, &tallest));
  for (int index = 0; index < PARTS; index++) {
    substructure *part = &matrix->parts[index];
    part->first_slot = starts[layout->start[index]];
    part->own_slots = starts[layout->start[index + 1]] - part->first_slot;
    NEW(memory, part->values, part->own_slots + matrix->shared_slots + 1);
    for (int v = 0; v < MOST_CARRIED; v++)
      NEW(memory, part->x[v], unknowns);
    NEW(memory, part->work, tallest);
    NEW(scratch, part->row_in_front, unknowns);
    TRY(place_updates(memory, scratch, matrix, index));
  }
  team_run(workers, index_part, matrix);
  index_front(matrix, matrix->root, matrix->parts[0].row_in_front);
  arena_free(scratch);
  *created = matrix;
  return TALIK_OK;
}

/* What is added to the place of a column's entry in the pattern, to give its slot in a part. */
static int slot_shift(const cholesky *matrix, const substructure *part, int column) {
  const int first_shared = matrix->layout->start[PARTS];
  return column < first_shared ? -part->first_slot
                               : part->own_slots - matrix->layout->column_start[first_shared];
}

int cholesky_slot(const cholesky *matrix, int part, int row, int column) {
  const substructure *own = &matrix->parts[part];
  const dissection *layout = matrix->layout;
  const int larger = row > column ? row : column, smaller = row + column - larger;
  if (larger >= layout->start[PARTS + 1])
    return own->own_slots + matrix->shared_slots;
  int k = layout->column_start[smaller];
  while (layout->rows[k] != larger)
    k++;
  return k + slot_shift(matrix, own, smaller);
}

double *cholesky_values(const cholesky *matrix, int part) {
  return matrix->parts[part].values;
}

void cholesky_clear(cholesky *matrix, int part) {
  const substructure *own = &matrix->parts[part];
  CLEAR(own->values, own->own_slots + matrix->shared_slots + 1);
}

static void add_entries(const cholesky *matrix, const substructure *part, const dense_front *own) {
  const int *starts = matrix->layout->column_start + own->shape->first, *places = matrix->places;
  const int shift = slot_shift(matrix, part, own->shape->first), end = starts[own->shape->width];
  double *panel = (double *)own->panel;
  for (int k = starts[0]; k < end; k++)
    panel[places[k]] += part->values[k + shift];
  for (int j = 0; j < own->shape->width && matrix->damping > 0; j++)
    panel[places[starts[j]]] += matrix->damping * part->values[starts[j] + shift];
}

/* With the entries of so many parts, from the given one on. */
static bool factor_front(const cholesky *matrix, int f, const substructure *parts, int count) {
  const dense_front *own = &matrix->fronts[f];
  bool definite;
  CLEAR(own->panel, panel_size(own->shape));
  for (int index = 0; index < count; index++)
    add_entries(matrix, &parts[index], own);
  for (int c = matrix->child[f]; c > 0; c = matrix->sibling[c - 1])
    matrix->kernels.extend_panel(&matrix->fronts[c - 1], own);
  matrix->kernels.eliminate(own, &definite);
  for (int c = matrix->child[f]; c > 0 && definite; c = matrix->sibling[c - 1])
    matrix->kernels.extend_update(&matrix->fronts[c - 1], own);
  return definite;
}

static void take_vectors(const cholesky *matrix, int index) {
  const int *start = matrix->layout->start;
  for (int v = 0; v < matrix->vector_count; v++) {
    double *x = matrix->parts[index].x[v];
    COPY(x + start[index], matrix->vectors[v] + start[index], start[index + 1] - start[index]);
    CLEAR(x + start[PARTS], start[PARTS + 1] - start[PARTS]);
  }
}

static void give_vectors(void *context, int index) {
  const cholesky *matrix = context;
  const int *start = matrix->layout->start;
  for (int v = 0; v < matrix->vector_count; v++)
    COPY(matrix->vectors[v] + start[index], matrix->parts[index].x[v] + start[index],
         start[index + 1] - start[index]);
}

/* Each part has left its share of the interface's right-hand side in its own copy of that. */
static void forward_interface(const cholesky *matrix) {
  const dense_front *root = &matrix->fronts[matrix->root];
  for (int v = 0; v < matrix->vector_count; v++) {
    double *shared = matrix->vectors[v] + root->shape->first;
    for (int index = 0; index < PARTS; index++)
      vector_add(root->shape->width, shared, 1, matrix->parts[index].x[v] + root->shape->first,
                 shared);
    matrix->kernels.forward(root, matrix->vectors[v], matrix->parts[0].work);
  }
}

static void factor_part(void *context, int index) {
  cholesky *matrix = context;
  substructure *part = &matrix->parts[index];
  const int *first = matrix->layout->first_front;
  bool definite = true;
  take_vectors(matrix, index);
  for (int f = first[index]; f < first[index + 1] && definite; f++) {
    definite = factor_front(matrix, f, part, 1);
    for (int v = 0; v < matrix->vector_count; v++)
      matrix->kernels.forward(&matrix->fronts[f], part->x[v], part->work);
  }
  part->definite = definite;
}

static bool factor_damped(cholesky *matrix, double damping) {
  matrix->damping = damping;
  matrix->counters->factorizations++;
  team_run(matrix->workers, factor_part, matrix);
  return matrix->parts[0].definite && matrix->parts[1].definite &&
         factor_front(matrix, matrix->root, matrix->parts, PARTS);
}

void cholesky_damp(cholesky *matrix, double share) {
  matrix->least_damping = share;
}

bool cholesky_factor(cholesky *matrix, int count, double *const *carried) {
  static const double dampings[] = {1e-14, 1e-12, 1e-10};
  const double start = seconds_now();
  matrix->vector_count = count;
  matrix->vectors = carried;
  bool definite = factor_damped(matrix, matrix->least_damping);
  for (int i = 0; i < COUNT_OF(dampings) && !definite; i++)
    definite = dampings[i] > matrix->least_damping && factor_damped(matrix, dampings[i]);
  if (definite && count > 0) {
    team_run(matrix->workers, give_vectors, matrix);
    forward_interface(matrix);
  }
  matrix->vectors = NULL;
  matrix->counters->factor_seconds += seconds_now() - start;
  return definite;
}

static void forward_part(void *context, int index) {
  const cholesky *matrix = context;
  const substructure *part = &matrix->parts[index];
  const int *first = matrix->layout->first_front;
  take_vectors(matrix, index);
  for (int f = first[index]; f < first[index + 1]; f++)
    matrix->kernels.forward(&matrix->fronts[f], part->x[0], part->work);
  give_vectors(context, index);
}

void cholesky_forward(cholesky *matrix, double *x) {
  const double start = seconds_now();
  double *const vectors[] = {x};
  matrix->vector_count = 1;
  matrix->vectors = vectors;
  team_run(matrix->workers, forward_part, matrix);
  forward_interface(matrix);
  matrix->vectors = NULL;
  matrix->counters->solve_seconds += seconds_now() - start;
}

static void back_part(void *context, int index) {
  const cholesky *matrix = context;
  const substructure *part = &matrix->parts[index];
  const int *start = matrix->layout->start, *first = matrix->layout->first_front;
  take_vectors(matrix, index);
  COPY(part->x[0] + start[PARTS], matrix->vectors[0] + start[PARTS],
       start[PARTS + 1] - start[PARTS]);
  for (int f = first[index + 1] - 1; f >= first[index]; f--)
    matrix->kernels.back(&matrix->fronts[f], part->x[0], part->work);
  give_vectors(context, index);
}

void cholesky_back(cholesky *matrix, double *x) {
  const double start = seconds_now();
  matrix->vector_count = 1;
  matrix->vectors = &x;
  matrix->kernels.back(&matrix->fronts[matrix->root], x, matrix->parts[0].work);
  team_run(matrix->workers, back_part, matrix);
  matrix->vectors = NULL;
  matrix->counters->solves++;
  matrix->counters->solve_seconds += seconds_now() - start;
}

void cholesky_solve(cholesky *matrix, double *x) {
  cholesky_forward(matrix, x);
  cholesky_back(matrix, x);
}
