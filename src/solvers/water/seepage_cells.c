/* The side opposite a blunt angle has a negative conductance, which a free surface cannot bear, and
 * a thin layer conducts far too well without it. Delaunay's flips remove such angles within a zone.
 * On a zone's outline, the side is split at the foot of the angle instead. */
#include "solvers/water/seepage_cells.h"

#include "ground/geometry/pair_table.h"
#include "ground/geometry/triangles.h"
#include "ground/site/site_soil.h"

enum { MOST_ROUNDS = 12 };

/* A zone is the elements of one material in one phase. It is a triangle's `soil` until the end. */
enum { PHASE_THAWED, PHASE_CROSSED, PHASE_FROZEN, PHASES };

/* A node this near the freezing point is on the front, in K. */
static const double front_tolerance = 1e-6;

/* A negative link is left if it carries less than this share of its triangle's uniform flow. */
static const double harmless_share = 0.01;

/* An added node keeps this share of the mesh's extent from its neighbours. */
static const double least_gap = 1e-6;

/* A triangle with less thawed ground than this share only touches the front. */
static const double least_thawed_share = 1e-3;

/* The share of a triangle in which a linear function with these corner values is not negative. */
static double share_not_negative(const double values[3]) {
  const int count = (values[0] >= 0) + (values[1] >= 0) + (values[2] >= 0);
  if (count == 0 || count == 3)
    return count == 3;
  int alone = 0;
  while (alone < 2 && (values[alone] >= 0) != (count == 1))
    alone++;
  const double own = values[alone];
  const double tip = own / (own - values[(alone + 1) % 3]) * own / (own - values[(alone + 2) % 3]);
  return count == 1 ? tip : 1 - tip;
}

typedef struct {
  arena *memory;
  const site *ground;
  mesh *grid;          /* with room for as many nodes again */
  double *temperature; /* [node] */
  double *stretch;     /* [zone] √(kv / kh); 0 if nothing there conducts */
  seepage_net *net;
  talik_error *error;
} builder;

static talik_status set_permeability(const builder *job, int t) {
  const triangle *cell = &job->net->cells.triangles[t];
  const material *laws = &job->ground->materials[cell->soil / PHASES].laws;
  point centre = {0, 0};
  double above[3], mean = 0, *permeability = job->net->permeability[t];
  for (int k = 0; k < 3; k++) {
    above[k] = job->temperature[cell->nodes[k]] - laws->freezing_point;
    mean += above[k] / 3;
    centre.x += job->net->grid->nodes[cell->nodes[k]].x / 3;
    centre.y += job->net->grid->nodes[cell->nodes[k]].y / 3;
  }
  const double share = isnan(mean) ? 1 : share_not_negative(above);
  permeability[0] = permeability[1] = 0;
  if (share < least_thawed_share)
    return TALIK_OK;
  const ground_position place = laws->uses_depth ? site_position(job->ground, centre)
                                                 : (ground_position){centre.x, centre.y, NAN};
  TRY(material_permeability_at(laws, laws->freezing_point + (mean < 0 ? 0 : mean), place,
                               permeability, job->error));
  for (int k = 0; k < 2; k++)
    permeability[k] *= share;
  return TALIK_OK;
}

static talik_status set_permeabilities(const builder *job) {
  for (int t = 0; t < job->net->cells.count; t++) {
    const double *own = job->net->permeability[t];
    TRY(set_permeability(job, t));
    if (own[0] > 0)
      job->stretch[job->net->cells.triangles[t].soil] = sqrt(own[1] / own[0]);
  }
  return TALIK_OK;
}

/* Anisotropic ground is isotropic once x is stretched, so that is where its triangles must be
 * Delaunay's. */
static talik_status flip_zone(arena *scratch, const builder *job, int zone) {
  triangulation *cells = &job->net->cells, own = {0};
  mesh stretched = *job->grid;
  NEW(scratch, stretched.nodes, stretched.node_count);
  NEW(scratch, own.triangles, cells->count);
  for (int n = 0; n < stretched.node_count; n++)
    stretched.nodes[n] = (point){job->stretch[zone] * job->grid->nodes[n].x, job->grid->nodes[n].y};
  for (int t = 0; t < cells->count; t++)
    if (cells->triangles[t].soil == zone)
      own.triangles[own.count++] = cells->triangles[t];
  TRY(triangulation_flip(scratch, &stretched, &own));
  for (int t = 0, next = 0; t < cells->count; t++)
    if (cells->triangles[t].soil == zone)
      cells->triangles[t] = own.triangles[next++];
  return TALIK_OK;
}

double seepage_side_conductance(const seepage_net *net, int t, int corner) {
  const triangle *cell = &net->cells.triangles[t];
  const point at = net->grid->nodes[cell->nodes[corner]];
  const point a = net->grid->nodes[cell->nodes[(corner + 1) % 3]];
  const point b = net->grid->nodes[cell->nodes[(corner + 2) % 3]];
  return (net->permeability[t][0] * (a.y - at.y) * (b.y - at.y) +
          net->permeability[t][1] * (a.x - at.x) * (b.x - at.x)) /
         (4 * triangle_area(net->grid, cell));
}

/* Sides are numbered 3 × triangle + the corner opposite. */
static double conductance_of(const seepage_net *net, int side) {
  return side < 0 ? 0 : seepage_side_conductance(net, side / 3, side % 3);
}

/* How far along a side the opposite corner's foot lies; NaN unless the link needs a node there. */
static double foot_on(const seepage_net *net, int side, int other) {
  const double conductance = conductance_of(net, side) + conductance_of(net, other);
  if (conductance >= 0 || conductance_of(net, side) > conductance_of(net, other))
    return NAN;
  const triangle *cell = &net->cells.triangles[side / 3];
  const double *k = net->permeability[side / 3];
  const point apex = net->grid->nodes[cell->nodes[side % 3]];
  const point a = net->grid->nodes[cell->nodes[(side + 1) % 3]];
  const point b = net->grid->nodes[cell->nodes[(side + 2) % 3]];
  const point along = {(b.x - a.x) / k[0], (b.y - a.y) / k[1]};
  const double square = along.x * (b.x - a.x) + along.y * (b.y - a.y);
  if (-conductance * square < harmless_share * triangle_area(net->grid, cell))
    return NAN;
  const double share = (along.x * (apex.x - a.x) + along.y * (apex.y - a.y)) / square;
  const double gap = fmin(share, 1 - share) * hypot(b.x - a.x, b.y - a.y);
  return gap > least_gap * mesh_extent(net->grid) ? share : NAN;
}

static void split_triangle(triangulation *cells, int side, int node) {
  triangle *first = &cells->triangles[side / 3], *second = &cells->triangles[cells->count++];
  *second = *first;
  first->nodes[(side + 1) % 3] = second->nodes[(side + 2) % 3] = node;
}

static void split_link(const builder *job, int side, int other, double share) {
  seepage_net *net = job->net;
  const int *nodes = net->cells.triangles[side / 3].nodes;
  const int a = nodes[(side + 1) % 3], b = nodes[(side + 2) % 3], node = job->grid->node_count++;
  net->added[node - net->given->node_count] = (added_node){{a, b}, share, other < 0};
  job->grid->nodes[node] = point_between(job->grid->nodes[a], job->grid->nodes[b], share);
  job->temperature[node] = (1 - share) * job->temperature[a] + share * job->temperature[b];
  split_triangle(&net->cells, side, node);
  if (other >= 0)
    split_triangle(&net->cells, other, node);
}

/* No triangle is split twice in a round. Marks the zones that have changed. */
static talik_status split_round(arena *scratch, const builder *job, bool *is_changed) {
  const triangulation *cells = &job->net->cells;
  const int count = cells->count;
  pair_table known = {0};
  int *across;
  bool *is_split;
  NEW(scratch, across, 3 * count);
  NEW(scratch, is_split, count);
  for (int side = 0; side < 3 * count; side++) {
    const int *nodes = cells->triangles[side / 3].nodes;
    int *first;
    TRY(pair_value(scratch, &known, nodes[(side + 1) % 3], nodes[(side + 2) % 3], &first));
    across[side] = *first;
    if (*first >= 0)
      across[*first] = side;
    *first = side;
  }
  for (int side = 0; side < 3 * count; side++) {
    const int other = across[side], both[] = {side / 3, (other < 0 ? side : other) / 3};
    if (is_split[both[0]] || is_split[both[1]] ||
        job->grid->node_count == 2 * job->net->given->node_count)
      continue;
    const double share = foot_on(job->net, side, other);
    if (isnan(share))
      continue;
    split_link(job, side, other, share);
    for (int k = 0; k < 2; k++)
      is_split[both[k]] = is_changed[cells->triangles[both[k]].soil] = true;
  }
  return TALIK_OK;
}

static int zone_of(const builder *job, int element) {
  const int index = job->net->material_of[element];
  bool has_frost = false, has_thaw = false;
  for (int n = 0; n < Q8_NODES; n++) {
    const double above = job->temperature[job->grid->elements[element][n]] -
                         job->ground->materials[index].laws.freezing_point;
    has_frost = has_frost || above < -front_tolerance;
    has_thaw = has_thaw || above > front_tolerance;
  }
  return PHASES * index + (!has_frost ? PHASE_THAWED : (has_thaw ? PHASE_CROSSED : PHASE_FROZEN));
}

static talik_status start_cells(builder *job, const point_field *temperature) {
  seepage_net *net = job->net;
  const mesh *given = net->given;
  triangulation first;
  int *zones;
  NEW(job->memory, job->grid, 1);
  *job->grid = *given;
  net->grid = job->grid;
  NEW(job->memory, job->grid->nodes, 2 * given->node_count);
  NEW(job->memory, job->temperature, 2 * given->node_count);
  NEW(job->memory, job->stretch, PHASES * job->ground->material_count);
  NEW(job->memory, net->added, given->node_count);
  NEW(job->memory, zones, given->element_count);
  COPY(job->grid->nodes, given->nodes, given->node_count);
  for (int n = 0; n < given->node_count; n++)
    job->temperature[n] =
        temperature->grid == given ? temperature->nodal[n] : field_at(temperature, given->nodes[n]);
  for (int e = 0; e < given->element_count; e++)
    zones[e] = zone_of(job, e);
  TRY(triangulate(job->memory, given, zones, &first));
  NEW(job->memory, net->cells.triangles, first.count + 2 * given->node_count);
  NEW(job->memory, net->permeability, first.count + 2 * given->node_count);
  net->cells.count = first.count;
  COPY(net->cells.triangles, first.triangles, first.count);
  return set_permeabilities(job);
}

talik_status seepage_make_cells(arena *memory, const site *ground, const point_field *temperature,
                                seepage_net *net, talik_error *error) {
  builder job = {memory, ground, .net = net, .error = error};
  const int zone_count = PHASES * ground->material_count;
  bool *is_changed; /* [zone] since its last flips */
  TRY(start_cells(&job, temperature));
  NEW(memory, is_changed, zone_count);
  for (int zone = 0; zone < zone_count; zone++)
    is_changed[zone] = job.stretch[zone] != 1;
  for (int round = 0, before = 0; job.grid->node_count > before; round++) {
    arena *scratch;
    NEW_ARENA(memory, scratch);
    before = job.grid->node_count;
    for (int zone = 0; zone < zone_count; zone++)
      if (is_changed[zone] && job.stretch[zone] > 0)
        TRY(flip_zone(scratch, &job, zone));
    CLEAR(is_changed, zone_count);
    TRY(set_permeabilities(&job));
    if (round < MOST_ROUNDS)
      TRY(split_round(scratch, &job, is_changed));
    arena_free(scratch);
  }
  for (int t = 0; t < net->cells.count; t++)
    net->cells.triangles[t].soil /= PHASES;
  return TALIK_OK;
}
