/* The algebra of the cone v₀ ≥ ‖(v₁, v₂, v₃)‖, for LANES cones at once. J = diag(1, −1, −1, −1). */
#pragma once

#include "base/lanes.h"

typedef struct {
  lanes c[4];
} vec4;

/* a + factor * b */
LANEWISE vec4 vec4_add(vec4 a, lanes factor, vec4 b) {
  return (vec4){{a.c[0] + factor * b.c[0], a.c[1] + factor * b.c[1], a.c[2] + factor * b.c[2],
                 a.c[3] + factor * b.c[3]}};
}

LANEWISE vec4 vec4_scale(lanes factor, vec4 a) {
  return (vec4){{factor * a.c[0], factor * a.c[1], factor * a.c[2], factor * a.c[3]}};
}

LANEWISE vec4 vec4_sum(vec4 a, vec4 b) {
  return vec4_add(a, lanes_of(1), b);
}

LANEWISE vec4 vec4_difference(vec4 a, vec4 b) {
  return vec4_add(a, lanes_of(-1), b);
}

LANEWISE lanes vec4_tail_dot(vec4 a, vec4 b) {
  return a.c[1] * b.c[1] + a.c[2] * b.c[2] + a.c[3] * b.c[3];
}

LANEWISE lanes vec4_dot(vec4 a, vec4 b) {
  return a.c[0] * b.c[0] + vec4_tail_dot(a, b);
}

LANEWISE lanes vec4_norm(vec4 a) {
  return lanes_sqrt(vec4_dot(a, a));
}

/* aᵀ J b */
LANEWISE lanes lorentz_dot(vec4 a, vec4 b) {
  return a.c[0] * b.c[0] - vec4_tail_dot(a, b);
}

/* J a */
LANEWISE vec4 lorentz_reflect(vec4 a) {
  return (vec4){{a.c[0], -a.c[1], -a.c[2], -a.c[3]}};
}

/* The Jordan product a ∘ b. Its identity is e = (1, 0, 0, 0). */
LANEWISE vec4 lorentz_product(vec4 a, vec4 b) {
  vec4 product = vec4_add(vec4_scale(a.c[0], b), b.c[0], a);
  product.c[0] = vec4_dot(a, b);
  return product;
}

/* The x with a ∘ x = b. */
LANEWISE vec4 lorentz_divide(vec4 b, vec4 a) {
  const lanes head = lorentz_dot(a, b) / lorentz_dot(a, a);
  vec4 x = vec4_scale(1 / a.c[0], vec4_add(b, -head, a));
  x.c[0] = head;
  return x;
}

/* The hyperbolic rotation that takes e to w, where wᵀ J w = 1. That of J w is its inverse. */
LANEWISE vec4 lorentz_rotate(vec4 w, vec4 a) {
  const lanes tail = vec4_tail_dot(w, a);
  vec4 rotated = vec4_add(a, a.c[0] + tail / (1 + w.c[0]), w);
  rotated.c[0] = w.c[0] * a.c[0] + tail;
  return rotated;
}

/* The reciprocal of the longest step along d from v that stays in the cone; ≤ 0 if any does. */
LANEWISE lanes lorentz_step_reciprocal(vec4 v, vec4 d) {
  const lanes inverse_size = 1 / lanes_sqrt(lorentz_dot(v, v));
  const vec4 seen_from_e = lorentz_rotate(lorentz_reflect(vec4_scale(inverse_size, v)), d);
  return (lanes_sqrt(vec4_tail_dot(seen_from_e, seen_from_e)) - seen_from_e.c[0]) * inverse_size;
}

/* The scaling of Nesterov and Todd: the symmetric W, a multiple of a rotation, with W z = W⁻¹ s. */
typedef struct {
  vec4 axis;  /* of the rotation in W⁻¹ */
  lanes size; /* of W⁻¹ */
} cone_scaling;

LANEWISE cone_scaling scaling_between(vec4 s, vec4 z) {
  const lanes s_size = lanes_sqrt(lorentz_dot(s, s)), z_size = lanes_sqrt(lorentz_dot(z, z));
  const vec4 s_unit = vec4_scale(1 / s_size, s), z_unit = vec4_scale(1 / z_size, z);
  const lanes length = lanes_sqrt(2 * (1 + vec4_dot(s_unit, z_unit)));
  return (cone_scaling){vec4_scale(1 / length, vec4_sum(lorentz_reflect(s_unit), z_unit)),
                        lanes_sqrt(z_size / s_size)};
}

/* W a */
LANEWISE vec4 scaling_apply(const cone_scaling *W, vec4 a) {
  return vec4_scale(1 / W->size, lorentz_rotate(lorentz_reflect(W->axis), a));
}

/* W⁻¹ a */
LANEWISE vec4 scaling_undo(const cone_scaling *W, vec4 a) {
  return vec4_scale(W->size, lorentz_rotate(W->axis, a));
}

/* W⁻² a */
LANEWISE vec4 scaling_undo_twice(const cone_scaling *W, vec4 a) {
  return vec4_scale(-W->size * W->size,
                    vec4_add(lorentz_reflect(a), -2 * vec4_dot(W->axis, a), W->axis));
}

typedef struct {
  vec4 row[4];
} mat4;

/* M a */
LANEWISE vec4 mat4_apply(const mat4 *M, vec4 a) {
  return (vec4){{vec4_dot(M->row[0], a), vec4_dot(M->row[1], a), vec4_dot(M->row[2], a),
                 vec4_dot(M->row[3], a)}};
}

/* Mᵀ a */
LANEWISE vec4 mat4_apply_transpose(const mat4 *M, vec4 a) {
  vec4 sum = vec4_scale(a.c[0], M->row[0]);
  for (int i = 1; i < 4; i++)
    sum = vec4_add(sum, a.c[i], M->row[i]);
  return sum;
}
