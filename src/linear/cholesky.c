/* Each part holds its own cells' matrix, with the interface ordered last:
 *
 *   [A   Bᵀ]   [L    ] [Lᵀ  Mᵀ]
 *   [B   C ] = [M   T] [    Tᵀ],   so that its Schur complement C − B A⁻¹ Bᵀ is T Tᵀ.
 *
 * The complements add up to the interface's dense matrix. A part may float without the other, so
 * the diagonal of C is doubled for the factor and the addition taken off the complement. */
#include "linear/cholesky.h"

#include "linear/substitution.h"
#include "linear/vector.h"

#include <lapack.h>

typedef struct {
  cholmod_holder *holder;
  int first, interior; /* its own unknowns in the whole */
  double *diagonal;    /* [interior + interface] as assembled */
  double *tail;        /* [interface²] T */
  double *complement;  /* [interface²] */
  double *x;           /* [interior + interface] */
  double *work;        /* [interior + interface] */
  bool definite;
} substructure;

struct cholesky {
  team *workers;
  linear_counters *counters;
  int first_shared, interface;
  substructure parts[PARTS];
  const dissection *layout;
  double damping, least_damping;
  double *solving;
};

static int local_index(const cholesky *matrix, const substructure *part, int unknown) {
  return unknown < matrix->first_shared ? unknown - part->first
                                        : unknown - matrix->first_shared + part->interior;
}

static void analyse_part(void *context, int index) {
  cholesky *matrix = context;
  const substructure *part = &matrix->parts[index];
  cholmod_holder *holder = part->holder;
  const int *starts = matrix->layout->column_start, size = part->interior + matrix->interface;
  const int entries = starts[part->first + part->interior] - starts[part->first] +
                      starts[matrix->first_shared + matrix->interface] -
                      starts[matrix->first_shared];
  holder->matrix = cholmod_allocate_sparse((size_t)size, (size_t)size, (size_t)entries + 1, true,
                                           true, -1, CHOLMOD_REAL, &holder->common);
  if (!holder->matrix)
    return;
  int *column_start = holder->matrix->p, *rows = holder->matrix->i, used = 0;
  for (int j = 0; j < size; j++) {
    const int column =
        j + (j < part->interior ? part->first : matrix->first_shared - part->interior);
    for (int k = starts[column]; k < starts[column + 1]; k++)
      rows[used++] = local_index(matrix, part, matrix->layout->rows[k]);
    column_start[j + 1] = used;
  }
  /* Already in order and lower triangular, the matrix goes into the factor without a copy. */
  holder->common.nmethods = 1;
  holder->common.method[0].ordering = CHOLMOD_NATURAL;
  holder->common.postorder = false;
  holder->common.supernodal = CHOLMOD_SUPERNODAL;
  /* Each supernode costs several calls into BLAS and OpenMP, which outweigh its arithmetic on a
   * plane mesh. So merge them much more readily than CHOLMOD would, at the price of stored zeros.
   */
  const size_t merge_below[] = {40, 56, 96};
  const double zeros_allowed[] = {0.65, 0.2, 0.05};
  COPY(holder->common.nrelax, merge_below, 3);
  COPY(holder->common.zrelax, zeros_allowed, 3);
  holder->factor = cholmod_analyze(holder->matrix, &holder->common);
}

talik_status cholesky_create(arena *memory, const dissection *layout, team *workers,
                             linear_counters *counters, cholesky **created) {
  cholesky *matrix;
  NEW(memory, matrix, 1);
  *matrix = (cholesky){.workers = workers,
                       .counters = counters,
                       .layout = layout,
                       .first_shared = layout->start[PARTS],
                       .interface = layout->start[PARTS + 1] - layout->start[PARTS]};
  for (int index = 0; index < PARTS; index++) {
    substructure *part = &matrix->parts[index];
    part->first = layout->start[index];
    part->interior = layout->start[index + 1] - part->first;
    TRY(cholmod_holder_create(memory, &part->holder));
    NEW(memory, part->diagonal, part->interior + matrix->interface);
    NEW(memory, part->x, part->interior + matrix->interface);
    NEW(memory, part->work, part->interior + matrix->interface);
    NEW(memory, part->tail, matrix->interface * matrix->interface);
    NEW(memory, part->complement, matrix->interface * matrix->interface);
  }
  team_run(workers, analyse_part, matrix);
  *created = matrix;
  return matrix->parts[0].holder->factor && matrix->parts[1].holder->factor ? TALIK_OK
                                                                            : TALIK_OUT_OF_MEMORY;
}

int cholesky_slot(const cholesky *matrix, int part, int row, int column) {
  const substructure *own = &matrix->parts[part];
  const cholmod_sparse *sparse = own->holder->matrix;
  const int *column_start = sparse->p, *rows = sparse->i;
  const int larger = row > column ? row : column;
  if (larger >= matrix->first_shared + matrix->interface)
    return column_start[sparse->ncol];
  const int wanted = local_index(matrix, own, larger);
  int slot = column_start[local_index(matrix, own, row + column - larger)];
  while (rows[slot] != wanted)
    slot++;
  return slot;
}

double *cholesky_values(const cholesky *matrix, int part) {
  return matrix->parts[part].holder->matrix->x;
}

void cholesky_clear(cholesky *matrix, int part) {
  double *values = cholesky_values(matrix, part);
  CLEAR(values, matrix->parts[part].holder->matrix->nzmax);
}

static void copy_tail(const cholesky *matrix, substructure *part) {
  const cholmod_factor *factor = part->holder->factor;
  const int *first_column = factor->super, *row_start = factor->pi, *value_start = factor->px;
  for (int s = (int)factor->nsuper - 1; s >= 0 && first_column[s + 1] > part->interior; s--) {
    const int *rows = (const int *)factor->s + row_start[s];
    const int height = row_start[s + 1] - row_start[s];
    const double *values = (const double *)factor->x + value_start[s];
    for (int j = 0; j < first_column[s + 1] - first_column[s]; j++)
      for (int i = j; rows[j] >= part->interior && i < height; i++)
        part->tail[(rows[j] - part->interior) * matrix->interface + rows[i] - part->interior] =
            values[j * height + i];
  }
}

/* T Tᵀ by panels, each over the rows in which the triangle has entries. */
static void multiply_tail(const cholesky *matrix, substructure *part) {
  enum { PANEL = 32 };
  const int n = matrix->interface;
  for (int j = 0; j < n; j += PANEL) {
    const int corner = j * n + j;
    cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, n - j, n - j < PANEL ? n - j : PANEL, 1,
                part->tail + corner, n, j > 0, part->complement + corner, n);
  }
}

static double support_for(double diagonal) {
  return diagonal > 0 ? diagonal : 1;
}

static void factor_part(void *context, int index) {
  cholesky *matrix = context;
  substructure *part = &matrix->parts[index];
  const int size = part->interior + matrix->interface, *diagonal_at = part->holder->matrix->p;
  double *values = cholesky_values(matrix, index);
  for (int j = 0; j < size; j++) {
    part->diagonal[j] = values[diagonal_at[j]];
    values[diagonal_at[j]] += matrix->damping * part->diagonal[j] +
                              (j < part->interior ? 0 : support_for(part->diagonal[j]));
  }
  part->definite = size == 0 || cholmod_holder_factorize(part->holder);
  for (int j = 0; j < size; j++)
    values[diagonal_at[j]] = part->diagonal[j];
  if (!part->definite || matrix->interface == 0)
    return;
  copy_tail(matrix, part);
  multiply_tail(matrix, part);
  for (int j = 0; j < matrix->interface; j++)
    part->complement[j * matrix->interface + j] -= support_for(part->diagonal[part->interior + j]);
}

static talik_status factor_damped(cholesky *matrix, double damping, bool *definite) {
  const double start = seconds_now();
  matrix->damping = damping;
  team_run(matrix->workers, factor_part, matrix);
  *definite = true;
  for (int index = 0; index < PARTS; index++) {
    if (matrix->parts[index].holder->common.status < CHOLMOD_OK)
      return TALIK_OUT_OF_MEMORY;
    *definite = *definite && matrix->parts[index].definite;
  }
  const int n = matrix->interface;
  if (*definite && n > 0) {
    double *whole = matrix->parts[0].complement;
    int failed_at = 0;
    for (int j = 0; j < n; j++) {
      const int from = j * n + j;
      vector_add(n - j, whole + from, 1, matrix->parts[1].complement + from, whole + from);
    }
    LAPACK_dpotrf("L", &n, whole, &n, &failed_at);
    *definite = failed_at == 0;
  }
  matrix->counters->factorizations++;
  matrix->counters->factor_seconds += seconds_now() - start;
  return TALIK_OK;
}

void cholesky_damp(cholesky *matrix, double share) {
  matrix->least_damping = share;
}

talik_status cholesky_factor(cholesky *matrix, bool *definite) {
  static const double dampings[] = {1e-14, 1e-12, 1e-10};
  TRY(factor_damped(matrix, matrix->least_damping, definite));
  for (int i = 0; i < COUNT_OF(dampings) && !*definite; i++)
    if (dampings[i] > matrix->least_damping)
      TRY(factor_damped(matrix, dampings[i], definite));
  return TALIK_OK;
}

static void multiply_by_tail(const cholesky *matrix, substructure *part, CBLAS_TRANSPOSE way) {
  if (matrix->interface > 0)
    cblas_dtrmv(CblasColMajor, CblasLower, way, CblasNonUnit, matrix->interface, part->tail,
                matrix->interface, part->x + part->interior, 1);
}

/* Leaves −B A⁻¹ b in the interface's places. */
static void condense_part(void *context, int index) {
  cholesky *matrix = context;
  substructure *part = &matrix->parts[index];
  COPY(part->x, matrix->solving + part->first, part->interior);
  CLEAR(part->x + part->interior, matrix->interface);
  substitute_forward(team_vector_path(matrix->workers), part->holder->factor, part->x, part->work);
  multiply_by_tail(matrix, part, CblasNoTrans);
}

static void expand_part(void *context, int index) {
  cholesky *matrix = context;
  substructure *part = &matrix->parts[index];
  COPY(part->x + part->interior, matrix->solving + matrix->first_shared, matrix->interface);
  multiply_by_tail(matrix, part, CblasTrans);
  substitute_back(team_vector_path(matrix->workers), part->holder->factor, part->x, part->work);
  COPY(matrix->solving + part->first, part->x, part->interior);
}

void cholesky_solve(cholesky *matrix, double *x) {
  const double start = seconds_now();
  const int n = matrix->interface;
  double *shared = x + matrix->first_shared;
  matrix->solving = x;
  team_run(matrix->workers, condense_part, matrix);
  for (int index = 0; index < PARTS; index++)
    vector_add(n, shared, 1, matrix->parts[index].x + matrix->parts[index].interior, shared);
  for (int pass = 0; pass < 2 && n > 0; pass++)
    cblas_dtrsv(CblasColMajor, CblasLower, pass ? CblasTrans : CblasNoTrans, CblasNonUnit, n,
                matrix->parts[0].complement, n, shared, 1);
  team_run(matrix->workers, expand_part, matrix);
  matrix->counters->solves++;
  matrix->counters->solve_seconds += seconds_now() - start;
}
