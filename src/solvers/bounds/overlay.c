#include "solvers/bounds/overlay.h"

enum { MOST_CLIPPED = 9 };

/* Overlaps and differences below this share are rounding. */
static const double rounding = 1e-9;

static piece_corner corner_between(const piece_corner *a, const piece_corner *b, double share) {
  piece_corner mixed = {.temperature = a->temperature + share * (b->temperature - a->temperature),
                        .pore_pressure =
                            a->pore_pressure + share * (b->pore_pressure - a->pore_pressure)};
  for (int c = 0; c < 3; c++)
    mixed.at[c] = a->at[c] + share * (b->at[c] - a->at[c]);
  return mixed;
}

/* Keeps the part of a convex polygon in which one barycentric coordinate is positive. */
static int clip(piece_corner *polygon, int count, int c) {
  piece_corner kept[MOST_CLIPPED];
  int left = 0;
  for (int i = 0; i < count && left + 2 <= MOST_CLIPPED; i++) {
    const piece_corner *a = &polygon[i], *b = &polygon[(i + 1) % count];
    if (a->at[c] >= 0)
      kept[left++] = *a;
    if ((a->at[c] >= 0) != (b->at[c] >= 0))
      kept[left++] = corner_between(a, b, a->at[c] / (a->at[c] - b->at[c]));
  }
  COPY(polygon, kept, left);
  return left;
}

static talik_status add_piece(overlay *over, overlap piece) {
  if (over->count == over->capacity)
    APPEND(over->scratch, over->pieces, over->capacity, piece);
  over->pieces[over->count++] = piece;
  return TALIK_OK;
}

/* If memory runs out the arena remembers. */
static void overlay_tile(void *context, int tile) {
  overlay *over = context;
  const tile_values *values = &over->tiles->values[tile];
  piece_corner polygon[MOST_CLIPPED];
  int count = 3;
  if (&over->tiles->zones[over->tiles->net.faces[tile].zone] != over->zone)
    return;
  for (int c = 0; c < 3; c++) {
    polygon[c] = (piece_corner){.temperature = values->temperature[c],
                                .pore_pressure = values->pore_pressure[c]};
    barycentric_of(over->corners, corner_point(&over->tiles->net, 3 * tile + c), polygon[c].at);
  }
  for (int c = 0; c < 3; c++)
    count = clip(polygon, count, c);
  for (int i = 2; i < count; i++) {
    const double *a = polygon[0].at, *b = polygon[i - 1].at, *c = polygon[i].at;
    const double area = twice_area((point){a[0], a[1]}, (point){b[0], b[1]}, (point){c[0], c[1]});
    if (area > rounding * rounding)
      add_piece(over, (overlap){{polygon[0], polygon[i - 1], polygon[i]}, area});
  }
}

/* Any tile of the zone also serves a sliver that has lost its tiles to rounding. */
talik_status overlay_find(overlay *over, const triangle_mesh *net, int t, bool varies) {
  const tiling *tiles = over->tiles;
  bounding_box within = EMPTY_BOX;
  over->count = 0;
  over->zone = &tiles->zones[net->faces[t].zone];
  face_corners(net, t, over->corners);
  for (int c = 0; c < 3; c++)
    box_extend(&within.low, &within.high, over->corners[c]);
  if (varies)
    box_tree_search(tiles->index, within, overlay_tile, over);
  if (over->count > 0)
    return TALIK_OK;
  overlap whole = {.area = 1};
  int tile = 0;
  while (varies && tiles->net.faces[tile].zone != net->faces[t].zone)
    tile++;
  for (int c = 0; c < 3; c++) {
    whole.corners[c].at[c] = 1;
    whole.corners[c].temperature = tiles->values[tile].temperature[0];
    whole.corners[c].pore_pressure = varies ? tiles->values[tile].pore_pressure[0] : 0;
  }
  return add_piece(over, whole);
}

/* Of the points at a corner, which several pieces may share, the one that asks the most. */
static double value_at_corner(const bracketed_point *points, int count, bound_side side, int c) {
  const bracketed_point *nearest = points;
  double value = NAN;
  for (const bracketed_point *at = points; at < points + count; at++)
    nearest = at->at[c] > nearest->at[c] ? at : nearest;
  for (const bracketed_point *at = points; at < points + count; at++)
    if (at->at[c] >= nearest->at[c] - rounding)
      value = (side == BOUND_LOWER ? fmin : fmax)(value, at->values[side]);
  return value;
}

void linear_envelope(const bracketed_point *points, int count, bound_side side,
                     const double give[3], double corners[3]) {
  const double sign = side == BOUND_LOWER ? -1 : 1;
  double size = 0, shift = 0, tilt = give ? 0 : INFINITY;
  for (int c = 0; c < 3; c++) {
    corners[c] = value_at_corner(points, count, side, c);
    size = fmax(size, fabs(corners[c]));
  }
  for (const bracketed_point *at = points; at < points + count; at++) {
    double excess = sign * at->values[side], lever = 0;
    for (int c = 0; c < 3; c++) {
      excess -= sign * at->at[c] * corners[c];
      lever += give ? give[c] * at->at[c] : 0;
    }
    if (excess <= rounding * size)
      continue;
    shift = fmax(shift, excess);
    tilt = lever > rounding ? fmax(tilt, excess / lever) : INFINITY;
  }
  for (int c = 0; c < 3; c++)
    corners[c] += sign * (give && isfinite(tilt) ? give[c] * tilt : shift);
}
