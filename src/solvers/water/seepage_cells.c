/* The side opposite a blunt angle has a negative conductance, which a free surface cannot bear, and
 * a thin layer conducts far too well without it. Delaunay's flips remove such angles within a zone.
 * On a zone's outline, the side is split at the foot of the angle instead. */
#include "solvers/water/seepage_cells.h"

#include "ground/site/site_soil.h"

enum { MOST_ROUNDS = 12 };

/* A zone is the elements of one material in one phase. */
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
  const mesh *grid;
  triangle_mesh triangles; /* their vertices' values are the temperature */
  double *stretch;         /* [zone] √(kv / kh); 0 if nothing there conducts */
  seepage_net *net;
  talik_error *error;
} builder;

static talik_status set_permeability(const builder *job, int t) {
  const face *own = &job->triangles.faces[t];
  const material *laws = &job->ground->materials[own->zone / PHASES].laws;
  const point centre = face_centre(&job->triangles, t);
  double above[3], mean = 0, *permeability = job->net->permeability[t];
  for (int k = 0; k < 3; k++) {
    above[k] = job->triangles.vertices[own->corner[k]].value - laws->freezing_point;
    mean += above[k] / 3;
  }
  const double share = isnan(mean) ? 1 : share_not_negative(above);
  permeability[0] = permeability[1] = 0;
  if (share < least_thawed_share)
    return TALIK_OK;
  const ground_position where = laws->uses_depth ? site_position(job->ground, centre)
                                                 : (ground_position){centre.x, centre.y, NAN};
  TRY(material_permeability_at(laws, laws->freezing_point + (mean < 0 ? 0 : mean), where,
                               permeability, job->error));
  for (int k = 0; k < 2; k++)
    permeability[k] *= share;
  return TALIK_OK;
}

static talik_status set_permeabilities(const builder *job) {
  for (int t = 0; t < job->triangles.count; t++) {
    const double *own = job->net->permeability[t];
    TRY(set_permeability(job, t));
    if (own[0] > 0)
      job->stretch[job->triangles.faces[t].zone] = sqrt(own[1] / own[0]);
  }
  return TALIK_OK;
}

/* -∫ ∇Nᵢ · K ∇Nⱼ over the triangle of a side. For K = 1 it is half the opposite cotangent. */
static double conductance_of(const builder *job, int side) {
  if (side < 0)
    return 0;
  const triangle_mesh *triangles = &job->triangles;
  const double *k = job->net->permeability[side / 3];
  const point a = corner_point(triangles, side), b = corner_point(triangles, side_next(side));
  const point apex = corner_point(triangles, side_previous(side));
  return (k[0] * (a.y - apex.y) * (b.y - apex.y) + k[1] * (a.x - apex.x) * (b.x - apex.x)) /
         (4 * face_area(triangles, side / 3));
}

/* How far along a side the opposite corner's foot lies; NaN unless the link needs a node there. */
static double foot_on(const builder *job, int side) {
  const triangle_mesh *triangles = &job->triangles;
  const double own = conductance_of(job, side);
  if (own >= 0)
    return NAN;
  const double other = conductance_of(job, side_across(triangles, side));
  if (own + other >= 0 || own > other)
    return NAN;
  const double *k = job->net->permeability[side / 3];
  const point a = corner_point(triangles, side), b = corner_point(triangles, side_next(side));
  const point apex = corner_point(triangles, side_previous(side));
  const point along = {(b.x - a.x) / k[0], (b.y - a.y) / k[1]};
  const double square = along.x * (b.x - a.x) + along.y * (b.y - a.y);
  if (-(own + other) * square < harmless_share * face_area(triangles, side / 3))
    return NAN;
  const double share = (along.x * (apex.x - a.x) + along.y * (apex.y - a.y)) / square;
  const double gap = fmin(share, 1 - share) * side_length(triangles, side);
  return gap > least_gap * mesh_extent(job->grid) ? share : NAN;
}

/* No triangle is split twice in a round, and the nodes are at most doubled. */
static talik_status split_round(builder *job) {
  triangle_mesh *triangles = &job->triangles;
  const int count = triangles->count, given = job->grid->node_count;
  arena *scratch;
  bool *is_split;
  NEW_ARENA(job->memory, scratch);
  NEW(scratch, is_split, count);
  for (int side = 0; side < 3 * count && triangles->vertex_count < 2 * given; side++) {
    const int other = side_across(triangles, side), beyond = (other < 0 ? side : other) / 3;
    if (is_split[side / 3] || beyond >= count || is_split[beyond])
      continue;
    const double share = foot_on(job, side);
    if (isnan(share))
      continue;
    job->net->added[triangles->vertex_count - given] = (added_node){
        {side_start(triangles, side), side_start(triangles, side_next(side))}, share, other < 0};
    TRY(triangles_split(triangles, side, share));
    is_split[side / 3] = is_split[beyond] = true;
  }
  arena_free(scratch);
  return TALIK_OK;
}

static int zone_of(const builder *job, const double *temperature, int element) {
  const int index = job->net->material_of[element];
  bool has_frost = false, has_thaw = false;
  for (int n = 0; n < Q8_NODES; n++) {
    const double above = temperature[job->grid->elements[element][n]] -
                         job->ground->materials[index].laws.freezing_point;
    has_frost = has_frost || above < -front_tolerance;
    has_thaw = has_thaw || above > front_tolerance;
  }
  return PHASES * index + (!has_frost ? PHASE_THAWED : (has_thaw ? PHASE_CROSSED : PHASE_FROZEN));
}

static talik_status start_triangles(builder *job, const point_field *field) {
  const mesh *grid = job->grid;
  double *temperature;
  int *zones;
  NEW(job->memory, temperature, grid->node_count);
  NEW(job->memory, zones, grid->element_count);
  for (int n = 0; n < grid->node_count; n++)
    temperature[n] = field->grid == grid ? field->nodal[n] : field_at(field, grid->nodes[n]);
  for (int e = 0; e < grid->element_count; e++)
    zones[e] = zone_of(job, temperature, e);
  TRY(network_cut(job->memory, grid, zones, &job->triangles));
  for (int n = 0; n < grid->node_count; n++)
    job->triangles.vertices[n].value = temperature[n];
  NEW(job->memory, job->stretch, PHASES * job->ground->material_count);
  NEW(job->memory, job->net->added, grid->node_count);
  NEW(job->memory, job->net->permeability, job->triangles.count + 2 * grid->node_count);
  return set_permeabilities(job);
}

/* Anisotropic ground is isotropic once x is stretched, so that is where its triangles must be
 * Delaunay's. */
talik_status seepage_make_cells(arena *memory, const site *ground, const point_field *temperature,
                                const mesh *grid, seepage_net *net, talik_error *error) {
  builder job = {memory, ground, grid, .net = net, .error = error};
  TRY(start_triangles(&job, temperature));
  for (int round = 0, before = 0; job.triangles.vertex_count > before; round++) {
    before = job.triangles.vertex_count;
    triangles_make_stretched_delaunay(&job.triangles, job.stretch);
    TRY(set_permeabilities(&job));
    if (round < MOST_ROUNDS)
      TRY(split_round(&job));
  }
  for (int t = 0; t < job.triangles.count; t++)
    job.triangles.faces[t].zone /= PHASES;
  TRY(network_build(memory, grid, job.triangles, (network_form){.keeps_every_link = true},
                    &net->cells));
  job.triangles = net->cells.triangles;
  for (int side = 0; side < 3 * job.triangles.count; side++)
    net->cells.links[link_of_side(net, side)].weight += conductance_of(&job, side);
  return TALIK_OK;
}
