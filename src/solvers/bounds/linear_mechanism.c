#include "solvers/bounds/linear_mechanism.h"

#include "ground/mesh/element_triangles.h"
#include "solvers/bounds/flow_rule.h"

/* The width of a jump, as a share of the height of the pieces beside it. */
static const double jump_width = 1e-3;

static mechanism_node node_at(point at, point velocity) {
  return (mechanism_node){at, velocity, sqrt(velocity.x * velocity.x + velocity.y * velocity.y),
                          -1};
}

/* Without `corners` it only closes a hole between strips, and has no area. */
static void add_triangle(linear_mechanism *field, const int node[3], const point *corners,
                         double size) {
  if (node[0] == node[1] || node[1] == node[2] || node[2] == node[0])
    return;
  mechanism_triangle *own = &field->triangles[field->count++];
  *own = (mechanism_triangle){.node = {node[0], node[1], node[2]}, .size = size};
  if (!corners || !(twice_area(corners[0], corners[1], corners[2]) > 0))
    return;
  double strain[3] = {0};
  own->area = barycentric_gradients(corners, own->gradients);
  for (int c = 0; c < 3; c++) {
    const point v = field->nodes[node[c]].velocity, slope = own->gradients[c];
    strain[0] += slope.x * v.x;
    strain[1] += slope.y * v.y;
    strain[2] += slope.y * v.x + slope.x * v.y;
    own->vorticity += slope.x * v.y - slope.y * v.x;
  }
  own->shear = strain_rate_of(strain).shear;
  own->intensity = size > 0 ? own->shear : jump_width * own->shear;
}

/* Whether a support really moves depends on what the factor multiplies, so the node is asked. */
static void note_support(linear_mechanism *field, int node, const double motion[2]) {
  const point velocity = field->nodes[node].velocity;
  const double work = fabs(velocity.x * motion[0] + velocity.y * motion[1]);
  if (work > 0)
    field->support_speed = fmin(field->support_speed, work / hypot(motion[0], motion[1]));
}

static void add_solid_triangle(linear_mechanism *field, const int node[3], double size) {
  const mechanism_node *nodes = field->nodes;
  add_triangle(field, node, (point[]){nodes[node[0]].at, nodes[node[1]].at, nodes[node[2]].at},
               size);
}

talik_status linear_mechanism_of_mesh(arena *memory, const model *body, const double *velocity,
                                      linear_mechanism *field) {
  const mesh *grid = body->grid;
  triangle_mesh net;
  double *areas;
  TRY(triangles_of_elements(memory, grid, &net));
  *field = (linear_mechanism){.node_count = grid->node_count, .support_speed = INFINITY};
  NEW(memory, field->nodes, grid->node_count);
  NEW(memory, field->triangles, net.count);
  NEW(memory, areas, grid->element_count);
  for (int n = 0; n < grid->node_count; n++)
    field->nodes[n] = node_at(grid->nodes[n], (point){velocity[2 * n], velocity[2 * n + 1]});
  for (int n = 0; n < grid->node_count && body->loads[LOAD_DISPLACEMENT]; n++)
    note_support(field, n, body->loads[LOAD_DISPLACEMENT][n]);
  for (int t = 0; t < net.count; t++)
    areas[net.faces[t].zone] += face_area(&net, t);
  for (int t = 0; t < net.count; t++)
    add_solid_triangle(field, net.faces[t].corner, sqrt(fabs(areas[net.faces[t].zone])));
  for (int side = 0; side < 3 * net.count; side++)
    if (side_across(&net, side) < 0)
      field->nodes[side_start(&net, side)].next = side_start(&net, side_next(side));
  return TALIK_OK;
}

typedef struct {
  const bound *upper;
  int *node; /* [triangle][coefficient] of the lattice point with those exponents */
  linear_mechanism *field;
} lattice;

static int place_on_side(const bound *upper, int side, int m) {
  return side / 3 * bernstein_count(upper->degree) + bernstein_on_side(upper->degree, side % 3, m);
}

static int node_on_side(const lattice *job, int side, int m) {
  return job->node[place_on_side(job->upper, side, m)];
}

static int first_of_set(int *earlier, int place) {
  while (earlier[place] != place)
    place = earlier[place] = earlier[earlier[place]];
  return place;
}

/* Gives each lattice point an earlier one with which it shares a node, or itself. */
static void join_across_sides(const bound *upper, int *earlier) {
  const int P = upper->degree;
  for (int place = 0; place < upper->net.count * bernstein_count(P); place++)
    earlier[place] = place;
  for (int side = 0; side < 3 * upper->net.count; side++) {
    const int other = side_across(&upper->net, side);
    for (int m = 0; m <= P && other > side && !upper->slips[side] && !upper->slips[other]; m++) {
      const int a = first_of_set(earlier, place_on_side(upper, side, m));
      const int b = first_of_set(earlier, place_on_side(upper, other, P - m));
      earlier[a > b ? a : b] = a > b ? b : a;
    }
  }
}

static void lay_nodes(const lattice *job) {
  const bound *upper = job->upper;
  const int P = upper->degree, n = bernstein_count(P);
  double shares[MOST_COEFFICIENTS][3] = {0}, values[MOST_COEFFICIENTS][MOST_COEFFICIENTS] = {0};
  for (int i = 0; i < n; i++) {
    for (int c = 0; c < 3; c++)
      shares[i][c] = (double)bernstein_exponents(P, i).of[c] / P;
    bernstein_values(P, shares[i], values[i]);
  }
  join_across_sides(upper, job->node);
  for (int place = 0; place < upper->net.count * n; place++) {
    const int t = place / n, i = place % n;
    if (job->node[place] < place) {
      job->node[place] = job->node[job->node[place]];
      continue;
    }
    point at = {0, 0}, velocity = {0, 0};
    for (int c = 0; c < 3; c++) {
      at.x += shares[i][c] * corner_point(&upper->net, 3 * t + c).x;
      at.y += shares[i][c] * corner_point(&upper->net, 3 * t + c).y;
    }
    for (int k = 0; k < n; k++) {
      velocity.x += values[i][k] * bound_velocity(upper, t, k)[0];
      velocity.y += values[i][k] * bound_velocity(upper, t, k)[1];
    }
    job->node[place] = job->field->node_count;
    job->field->nodes[job->field->node_count++] = node_at(at, velocity);
  }
}

/* Some pieces point as the triangle does, and those between them point the other way. */
static void cut_triangle(const lattice *job, int t) {
  const int P = job->upper->degree, *own = job->node + t * bernstein_count(P);
  const double size = sqrt(face_area(&job->upper->net, t));
  int node[3];
  for (int i = 0; i < bernstein_count(P - 1); i++) {
    for (int c = 0; c < 3; c++)
      node[c] = own[bernstein_raised(P, i, c)];
    add_solid_triangle(job->field, node, size);
  }
  for (int i = 0; i < bernstein_count(P - 2); i++) {
    for (int c = 0; c < 3; c++)
      node[c] = own[bernstein_raised(P, bernstein_raised(P - 1, i, (c + 1) % 3), (c + 2) % 3)];
    add_solid_triangle(job->field, node, size);
  }
}

static void add_strip(const lattice *job, int side) {
  const triangle_mesh *net = &job->upper->net;
  const int P = job->upper->degree, other = side_across(net, side);
  const double length = side_length(net, side), step = length / P;
  const double width =
      jump_width * 2 * fmin(face_area(net, side / 3), face_area(net, other / 3)) / (P * length);
  const point normal = side_normal(net, side);
  const point out = {width * normal.x / length, width * normal.y / length};
  const point along = {-step * normal.y / length, step * normal.x / length};
  for (int m = 0; m < P; m++) {
    const int start = node_on_side(job, side, m), end = node_on_side(job, side, m + 1);
    const int beyond = node_on_side(job, other, P - m);
    add_triangle(job->field, (int[]){end, start, beyond}, (point[]){along, {0, 0}, out}, 0);
    add_triangle(job->field, (int[]){end, beyond, node_on_side(job, other, P - m - 1)},
                 (point[]){along, out, {along.x + out.x, along.y + out.y}}, 0);
  }
}

/* Where strips meet they leave a hole. On the outline, `first` must be the corner whose side lies
 * on it. */
static void close_vertex(const lattice *job, int first) {
  const triangle_mesh *net = &job->upper->net;
  const int start = node_on_side(job, first, 0);
  int before = start, corner = side_across(net, side_previous(first));
  for (; corner >= 0 && corner != first; corner = side_across(net, side_previous(corner))) {
    const int node = node_on_side(job, corner, 0);
    add_triangle(job->field, (int[]){start, before, node}, NULL, 0);
    before = node;
  }
  if (corner < 0 && before != start)
    job->field->nodes[before].next = start;
}

talik_status linear_mechanism_of_bound(arena *memory, const bound *upper, linear_mechanism *field) {
  const triangle_mesh *net = &upper->net;
  const int P = upper->degree;
  lattice job = {.upper = upper, .field = field};
  int *first_corner, slip_count = 0; /* [vertex] plus one */
  *field = (linear_mechanism){.support_speed = INFINITY};
  for (int side = 0; side < 3 * net->count; side++)
    slip_count += upper->slips[side];
  NEW(memory, job.node, net->count * bernstein_count(P));
  NEW(memory, first_corner, net->vertex_count);
  NEW(memory, field->nodes, net->count * bernstein_count(P));
  NEW(memory, field->triangles, net->count * P * P + slip_count * (2 * P + 2));
  lay_nodes(&job);
  for (int t = 0; t < net->count; t++)
    cut_triangle(&job, t);
  for (int side = 0; side < 3 * net->count; side++) {
    const bool is_outline = side_across(net, side) < 0;
    if (upper->slips[side])
      add_strip(&job, side);
    note_support(field, node_on_side(&job, side, 0), upper->cells[side / 3].motion[side % 3]);
    if (is_outline || !first_corner[side_start(net, side)])
      first_corner[side_start(net, side)] = side + 1;
    for (int m = 0; m < P && is_outline; m++)
      field->nodes[node_on_side(&job, side, m)].next = node_on_side(&job, side, m + 1);
  }
  for (int v = 0; v < net->vertex_count; v++)
    if (first_corner[v])
      close_vertex(&job, first_corner[v] - 1);
  return TALIK_OK;
}
