/* A triangle overlaps several tiles. A quantity that is linear on each of them has its extremes at
 * the corners of the overlaps, so those are the samples that a linear bound must pass. */
#include "solvers/bounds/bound_data.h"

#include "ground/site/pore_pressure.h"
#include "ground/site/site_soil.h"

/* The laws are evaluated at so many temperatures over a triangle's range. */
enum { LAW_SAMPLES = 9, MOST_CLIPPED = 9 };

/* Overlaps and differences below this share are rounding. */
static const double rounding = 1e-9;

/* What stands for a cohesion without limit, as a multiple of the soil's own. */
static const double rigid_ratio = 1e6;

typedef struct {
  double at[3]; /* barycentric, in the triangle */
  double temperature, pore_pressure;
  double value; /* of the quantity in hand */
  int first;    /* the sample that starts its overlap */
} sample;

typedef struct {
  arena *scratch;
  const tiling *tiles;
  int zone;
  point corners[3];
  int count, capacity;
  sample *samples;
  int nearest[3]; /* the sample at each corner */
} overlay;

static sample sample_between(const sample *a, const sample *b, double share) {
  sample mixed = {.temperature = a->temperature + share * (b->temperature - a->temperature),
                  .pore_pressure =
                      a->pore_pressure + share * (b->pore_pressure - a->pore_pressure)};
  for (int c = 0; c < 3; c++)
    mixed.at[c] = a->at[c] + share * (b->at[c] - a->at[c]);
  return mixed;
}

/* Keeps the part of a convex polygon in which one barycentric coordinate is positive. */
static int clip(sample *polygon, int count, int c) {
  sample kept[MOST_CLIPPED];
  int left = 0;
  for (int i = 0; i < count && left + 2 <= MOST_CLIPPED; i++) {
    const sample *a = &polygon[i], *b = &polygon[(i + 1) % count];
    if (a->at[c] >= 0)
      kept[left++] = *a;
    if ((a->at[c] >= 0) != (b->at[c] >= 0))
      kept[left++] = sample_between(a, b, a->at[c] / (a->at[c] - b->at[c]));
  }
  COPY(polygon, kept, left);
  return left;
}

static talik_status add_samples(overlay *over, const sample *polygon, int count) {
  const int first = over->count;
  for (int i = 0; i < count; i++) {
    if (over->count == over->capacity)
      APPEND(over->scratch, over->samples, over->capacity, polygon[i]);
    over->samples[over->count] = polygon[i];
    over->samples[over->count++].first = first;
  }
  return TALIK_OK;
}

/* If memory runs out the arena remembers. */
static void overlay_tile(void *context, int tile) {
  overlay *over = context;
  const tile_values *values = &over->tiles->values[tile];
  sample polygon[MOST_CLIPPED];
  int count = 3;
  if (over->tiles->net.faces[tile].zone != over->zone)
    return;
  for (int c = 0; c < 3; c++) {
    polygon[c] =
        (sample){.temperature = values->temperature[c], .pore_pressure = values->pore_pressure[c]};
    barycentric_of(over->corners, corner_point(&over->tiles->net, 3 * tile + c), polygon[c].at);
  }
  for (int c = 0; c < 3; c++)
    count = clip(polygon, count, c);
  double area = 0;
  for (int i = 0; i < count; i++) {
    const double *a = polygon[i].at, *b = polygon[(i + 1) % count].at;
    area += a[0] * b[1] - a[1] * b[0];
  }
  if (area > rounding * rounding)
    add_samples(over, polygon, count);
}

/* Where nothing varies, or a sliver has lost its tiles to rounding, any tile of the zone serves. */
static talik_status gather_samples(overlay *over, bool varies) {
  bounding_box within = EMPTY_BOX;
  over->count = 0;
  for (int c = 0; c < 3; c++)
    box_extend(&within.low, &within.high, over->corners[c]);
  if (varies)
    box_tree_search(over->tiles->index, within, overlay_tile, over);
  if (over->count == 0) {
    const tiling *tiles = over->tiles;
    int tile = 0;
    while (varies && tiles->net.faces[tile].zone != over->zone)
      tile++;
    const sample any = {.at = {1.0 / 3, 1.0 / 3, 1.0 / 3},
                        .temperature = tiles->values[tile].temperature[0],
                        .pore_pressure = varies ? tiles->values[tile].pore_pressure[0] : 0};
    TRY(add_samples(over, &any, 1));
  }
  for (int c = 0; c < 3; c++) {
    over->nearest[c] = 0;
    for (int i = 1; i < over->count; i++)
      if (over->samples[i].at[c] > over->samples[over->nearest[c]].at[c])
        over->nearest[c] = i;
  }
  return TALIK_OK;
}

/* A linear function that is at or above the samples' values, or at or below them if the sign is
 * negative. It is the interpolant of the corners, each moved in proportion to its `give`. */
static void envelope(const overlay *over, double sign, const double give[3], double corners[3]) {
  double size = 0, shift = 0, tilt = 0;
  for (int c = 0; c < 3; c++) {
    corners[c] = over->samples[over->nearest[c]].value;
    size = fmax(size, fabs(corners[c]));
  }
  for (const sample *at = over->samples; over->count > 1 && at < over->samples + over->count;
       at++) {
    double excess = sign * at->value, lever = 0;
    for (int c = 0; c < 3; c++) {
      excess -= sign * at->at[c] * corners[c];
      lever += give[c] * at->at[c];
    }
    if (excess <= rounding * size)
      continue;
    shift = fmax(shift, excess);
    tilt = lever > rounding ? fmax(tilt, excess / lever) : INFINITY;
  }
  for (int c = 0; c < 3; c++)
    corners[c] += sign * (isinf(tilt) ? shift : give[c] * tilt);
}

static const double unpinned[3] = {1, 1, 1};

/* A law over a range of temperature, as a chord and how far the law may lie on either side. */
typedef struct {
  double start, rise, below, above;
} chord;

/* Between two samples a law may stray further, by up to half its second difference. */
static chord chord_of(const double values[LAW_SAMPLES]) {
  chord line = {values[0], values[LAW_SAMPLES - 1] - values[0], 0, 0};
  double concave = 0, convex = 0;
  for (int i = 1; i < LAW_SAMPLES - 1; i++) {
    const double off = values[i] - line.start - line.rise * i / (LAW_SAMPLES - 1);
    const double second = values[i - 1] - 2 * values[i] + values[i + 1];
    line.below = fmax(line.below, -off);
    line.above = fmax(line.above, off);
    convex = fmax(convex, second / 2);
    concave = fmax(concave, -second / 2);
  }
  const double noise = rounding * fabs(line.start);
  line.below = line.below + convex > noise ? line.below + convex : 0;
  line.above = line.above + concave > noise ? line.above + concave : 0;
  return line;
}

typedef struct {
  double coldest, warmest;
  soil soils[LAW_SAMPLES];
  /* For laws of position: the soil at each sample, and how far it may stray between them. `soils`
   * then runs evenly from the least values to the greatest. */
  soil *sampled, stray;
} soil_range;

enum { LAW_COHESION, LAW_WEIGHT, LAW_FRICTION, LAW_LOST_DILATION, LAW_TENSION, LAWS };

static double *law_of(soil *ground, int which) {
  double *const laws[LAWS] = {&ground->cohesion, &ground->unit_weight, &ground->friction,
                              &ground->lost_dilation, &ground->tension};
  return laws[which];
}

static talik_status soil_of_sample(const overlay *over, sample at, soil *found,
                                   talik_error *error) {
  point where = {0, 0};
  for (int c = 0; c < 3; c++) {
    const double share = (1 - LAW_INSET) * at.at[c] + LAW_INSET / 3;
    where.x += share * (over->corners[c].x - over->corners[0].x);
    where.y += share * (over->corners[c].y - over->corners[0].y);
  }
  return site_soil_at(over->scratch, over->tiles->ground, over->tiles->zones[over->zone].material,
                      (point){over->corners[0].x + where.x, over->corners[0].y + where.y},
                      at.temperature, found, error);
}

/* A law that bends or breaks between two samples strays from their chord by at most twice as much
 * as it does at the middle. */
static talik_status measure_stray(const overlay *over, int from, int to, soil_range *range,
                                  talik_error *error) {
  soil middle;
  TRY(soil_of_sample(over, sample_between(&over->samples[from], &over->samples[to], 0.5), &middle,
                     error));
  for (int k = 0; k < LAWS; k++) {
    const double off = fabs(2 * *law_of(&middle, k) - *law_of(&range->sampled[from], k) -
                            *law_of(&range->sampled[to], k));
    if (off > rounding * fabs(*law_of(&middle, k)))
      *law_of(&range->stray, k) = fmax(*law_of(&range->stray, k), off);
  }
  return TALIK_OK;
}

static talik_status sample_by_place(const overlay *over, soil_range *range, talik_error *error) {
  const double steepest = 89; /* degrees of friction */
  NEW(over->scratch, range->sampled, over->count);
  for (int i = 0; i < over->count; i++) {
    const int first = over->samples[i].first;
    TRY(soil_of_sample(over, over->samples[i], &range->sampled[i], error));
    if (i > first)
      TRY(measure_stray(over, i - 1, i, range, error));
    if (i > first + 1)
      TRY(measure_stray(over, first, i, range, error));
  }
  for (int i = 0; i < LAW_SAMPLES; i++)
    range->soils[i] = range->sampled[0];
  for (int k = 0; k < LAWS; k++) {
    double low = INFINITY, high = 0;
    for (int i = 0; i < over->count; i++) {
      low = fmin(low, fmax(0, *law_of(&range->sampled[i], k) - *law_of(&range->stray, k)));
      high = fmax(high, *law_of(&range->sampled[i], k) + *law_of(&range->stray, k));
    }
    high = k == LAW_FRICTION ? fmax(low, fmin(high, steepest)) : high;
    for (int i = 0; i < LAW_SAMPLES; i++) /* the least friction goes with the least dilation */
      *law_of(&range->soils[k == LAW_LOST_DILATION ? LAW_SAMPLES - 1 - i : i], k) =
          low + (high - low) * i / (LAW_SAMPLES - 1);
  }
  return TALIK_OK;
}

static talik_status sample_laws(const overlay *over, const material *laws, soil_range *range,
                                talik_error *error) {
  *range = (soil_range){0};
  if (laws->varies_in_space)
    return sample_by_place(over, range, error);
  range->coldest = range->warmest = over->samples[0].temperature;
  for (int i = 1; i < over->count; i++) {
    range->coldest = fmin(range->coldest, over->samples[i].temperature);
    range->warmest = fmax(range->warmest, over->samples[i].temperature);
  }
  const double span = range->warmest - range->coldest;
  for (int i = 0; i < LAW_SAMPLES; i++)
    if (i == 0 || (span > 0 && material_needs_temperature(laws)))
      TRY(material_at(over->scratch, laws,
                      fmin(range->coldest + span * i / (LAW_SAMPLES - 1), range->warmest),
                      &range->soils[i], error));
    else
      range->soils[i] = range->soils[0];
  return TALIK_OK;
}

/* Gives the samples a law's values, and returns how far the law may lie off them. */
static chord follow_law(overlay *over, const soil_range *range, int which,
                        const double values[LAW_SAMPLES]) {
  if (range->sampled) {
    soil stray = range->stray;
    for (int i = 0; i < over->count; i++)
      over->samples[i].value = *law_of(&range->sampled[i], which);
    return (chord){.below = *law_of(&stray, which), .above = *law_of(&stray, which)};
  }
  const chord line = chord_of(values);
  const double span = range->warmest - range->coldest;
  for (sample *at = over->samples; at < over->samples + over->count; at++)
    at->value = line.start + (span > 0 ? line.rise * (at->temperature - range->coldest) / span : 0);
  return line;
}

/* The least or the greatest value that a law may take over the range. */
static double extreme(const double values[LAW_SAMPLES], bound_side side) {
  const chord line = chord_of(values);
  double found = values[0];
  bool rises = true, falls = true;
  for (int i = 1; i < LAW_SAMPLES; i++) {
    found = side == BOUND_LOWER ? fmin(found, values[i]) : fmax(found, values[i]);
    rises = rises && values[i] >= values[i - 1];
    falls = falls && values[i] <= values[i - 1];
  }
  if (rises || falls)
    return found;
  return side == BOUND_LOWER ? fmax(0, found - line.below) : found + line.above;
}

/* With less friction the apex c cot φ lies further out in tension. So the cohesion is scaled too,
 * which keeps one cone within all the others. */
static void set_strength(overlay *over, const soil_range *range, bound_side side,
                         bound_cell *cell) {
  double cohesion[LAW_SAMPLES], friction[LAW_SAMPLES], dilation[LAW_SAMPLES], tension[LAW_SAMPLES];
  bool is_associated = true, all_cut = true, any_cut = false;
  for (int i = 0; i < LAW_SAMPLES; i++) {
    const soil *at = &range->soils[i];
    cohesion[i] = at->cohesion;
    friction[i] = at->friction;
    dilation[i] = at->friction - at->lost_dilation;
    tension[i] = at->tension;
    is_associated = is_associated && at->lost_dilation == 0;
    all_cut = all_cut && at->has_cut_off;
    any_cut = any_cut || at->has_cut_off;
  }
  const bool is_lower = side == BOUND_LOWER;
  const double own = extreme(friction, side),
               other = extreme(friction, is_lower ? BOUND_UPPER : BOUND_LOWER);
  const double ratio =
      own == other
          ? 1
          : fmin(tan(own * RADIANS_PER_DEGREE) / tan(other * RADIANS_PER_DEGREE), rigid_ratio);
  const yield_model shape = range->soils[0].model;
  cell->ground =
      (soil){.model = shape == DRUCKER_PRAGER ? MOHR_COULOMB : shape, /* the same in plane strain */
             .young = 1,
             .friction = own,
             .lost_dilation = is_associated ? 0 : fmax(0, own - extreme(dilation, side)),
             .has_cut_off = is_lower ? any_cut : all_cut,
             .keeps_tension = range->soils[0].keeps_tension,
             .tension = extreme(tension, side)};
  if (over->tiles->zones[over->zone].is_cracked) {
    cell->ground.has_cut_off = true;
    cell->ground.tension = 0;
  }
  const chord line = follow_law(over, range, LAW_COHESION, cohesion);
  envelope(over, is_lower ? -1 : 1, unpinned, cell->cohesion);
  double least = INFINITY;
  for (int c = 0; c < 3; c++) {
    cell->cohesion[c] += is_lower ? -line.below : line.above;
    least = fmin(least, cell->cohesion[c]);
  }
  for (int c = 0; c < 3; c++)
    cell->cohesion[c] = ratio * (least < 0 ? extreme(cohesion, side) : cell->cohesion[c]);
}

/* Returns the share by which the weight may be off. */
static double set_weight(overlay *over, const soil_range *range, bound_cell *cell) {
  const site *ground = over->tiles->ground;
  double weights[LAW_SAMPLES], high[3], low[3], misfit = 0;
  for (int i = 0; i < LAW_SAMPLES; i++)
    weights[i] = range->soils[i].unit_weight;
  const chord line = follow_law(over, range, LAW_WEIGHT, weights);
  envelope(over, 1, unpinned, high);
  envelope(over, -1, unpinned, low);
  for (int c = 0; c < 3; c++) {
    const double weight = (high[c] + line.above + low[c] - line.below) / 2;
    misfit = weight > 0 ? fmax(misfit, (high[c] + line.above) / weight - 1) : misfit;
    cell->body_force[load_set(ground, LOAD_GRAVITY)][1][c] -= weight;
    cell->body_force[load_set(ground, LOAD_SEISMIC)][0][c] +=
        over->tiles->body->seismic_direction * ground->kh * weight;
    cell->body_force[load_set(ground, LOAD_SEISMIC)][1][c] += ground->kv * weight;
  }
  return misfit;
}

/* The water table may step at an end of a side, so its pressure is extrapolated from within. */
static double pond_at_end(const tiling *tiles, point end, point other) {
  if (tiles->body->fields->flow)
    return pond_pressure_at(tiles->ground, tiles->body->fields, end);
  return 2 * site_water_pressure(tiles->ground, point_between(end, other, 0.25)) -
         site_water_pressure(tiles->ground, point_between(end, other, 0.5));
}

static void set_sides(const tiling *tiles, const triangle_mesh *net, int t, bound_cell *cell) {
  for (int s = 0, side = 3 * t; s < 3; s++, side++) {
    const side_kind *kind = &tiles->kinds[side_mark(net, side)];
    const point ends[] = {corner_point(net, side), corner_point(net, side_next(side))};
    const point scaled = side_normal(net, side);
    const double length = side_length(net, side), normal[] = {scaled.x / length, scaled.y / length};
    const double share = side_across(net, side) < 0 ? 1 : 0.5;
    COPY(cell->holds[s], kind->holds, 2);
    COPY(cell->motion[s], kind->motion, 2);
    for (int end = 0; end < 2 && side_mark(net, side) > BARE_SIDE; end++) {
      const double pond = kind->pond ? pond_at_end(tiles, ends[end], ends[1 - end]) : 0;
      for (int set = 0; set < LOAD_SETS; set++) {
        const bool has_pond = kind->pond && set == load_set(tiles->ground, LOAD_WATER);
        const double pressure = kind->pressure[set] + (has_pond ? pond : 0);
        for (int k = 0; k < 2; k++)
          cell->traction[set][s][k][end] = share * (kind->traction[set][k] - pressure * normal[k]);
        cell->traction[set][s][1][end] -=
            (kind->vertical[set] + kind->rise[set] * ends[end].x) * normal[1];
      }
    }
  }
}

/* [vertex] Those of a free surface, where soil without cohesion could bear no more pore pressure.
 */
static talik_status find_surface(arena *memory, const tiling *tiles, const triangle_mesh *net,
                                 bool **is_free) {
  NEW(memory, *is_free, net->vertex_count);
  for (int side = 0; side < 3 * net->count; side++) {
    const bool *holds = tiles->kinds[side_mark(net, side)].holds;
    if (side_across(net, side) < 0 && !holds[0] && !holds[1])
      (*is_free)[side_start(net, side)] = (*is_free)[side_start(net, side_next(side))] = true;
  }
  return TALIK_OK;
}

/* Soil without cohesion can bear more pore pressure only in proportion to its depth. */
static void find_give(const overlay *over, const int corner[3], const bool *is_free,
                      double give[3]) {
  double deepest = over->tiles->tolerance;
  for (int c = 0; c < 3; c++) {
    const point at = over->corners[c];
    give[c] = is_free[corner[c]] ? 0 : fmax(0, ground_level(&over->tiles->surface, at.x) - at.y);
    deepest = fmax(deepest, give[c]);
  }
  for (int c = 0; c < 3; c++)
    give[c] /= deepest;
}

talik_status bound_cells_of(arena *memory, const tiling *tiles, const triangle_mesh *net,
                            bound_cell *cells[BOUND_SIDES], double *weight_misfit,
                            talik_error *error) {
  overlay over = {.tiles = tiles};
  const int water = load_set(tiles->ground, LOAD_WATER);
  const mesh *grid = tiles->body->grid;
  bool *is_free;
  NEW_ARENA(memory, over.scratch);
  NEW(memory, cells[BOUND_LOWER], net->count);
  NEW(memory, cells[BOUND_UPPER], net->count);
  TRY(find_surface(over.scratch, tiles, net, &is_free));
  for (int t = 0; t < net->count; t++) {
    const ground_zone *zone = &tiles->zones[net->faces[t].zone];
    const material *laws = &tiles->ground->materials[zone->material].laws;
    const int *corner = net->faces[t].corner;
    double give[3];
    bound_cell *lower = &cells[BOUND_LOWER][t], *upper = &cells[BOUND_UPPER][t];
    soil_range range;
    over.zone = net->faces[t].zone;
    face_corners(net, t, over.corners);
    TRY(gather_samples(&over,
                       zone->is_wet || laws->varies_in_space ||
                           (tiles->body->nodal_temperature && material_needs_temperature(laws))));
    TRY(sample_laws(&over, laws, &range, error));
    lower->material = zone->material;
    *weight_misfit = fmax(*weight_misfit, set_weight(&over, &range, lower));
    set_sides(tiles, net, t, lower);
    const point centre = face_centre(net, t);
    lower->stress_share =
        stress_share_at(&range.soils[0], ground_level(&tiles->surface, centre.x) - centre.y,
                        grid->highest.y - grid->lowest.y);
    *upper = *lower;
    set_strength(&over, &range, BOUND_LOWER, lower);
    set_strength(&over, &range, BOUND_UPPER, upper);
    for (int i = 0; i < over.count; i++)
      over.samples[i].value = over.samples[i].pore_pressure;
    if (zone->is_wet)
      find_give(&over, corner, is_free, give);
    envelope(&over, 1, zone->is_wet ? give : unpinned, lower->pore_pressure[water]);
    envelope(&over, -1, unpinned, upper->pore_pressure[water]);
  }
  arena_free(over.scratch);
  return TALIK_OK;
}
