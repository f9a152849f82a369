#include "solvers/path/band.h"

#include "base/units.h"
#include "ground/material/softening.h"

#include <stdlib.h>

enum { STATIONS = 21 };

typedef struct {
  point at;
  double area, shear; /* the shear is 0 in soil without a band */
  double slope[2];    /* of κ̄ */
} sample;

typedef struct {
  const model *body;
  int count;
  sample *samples; /* [point] */
  double total, squares, area;
} band_field;

static talik_status sample_band(arena *memory, const model *body, const path_peak *peak,
                                band_field *field) {
  *field = (band_field){.body = body, .count = model_point_count(body)};
  NEW(memory, field->samples, field->count);
  for (int i = 0; i < field->count; i++) {
    const int element = i / body->rule.count, g = i % body->rule.count;
    sample *own = &field->samples[i];
    double gradients[Q8_NODES][2];
    own->at = mesh_position(body->grid, element, &body->rule.shape[g]);
    own->area =
        body->rule.weight[g] * mesh_gradients(body->grid, element, &body->rule.shape[g], gradients);
    field->area += own->area;
    if (!(body->soils[i].softening.band_width > 0))
      continue;
    own->shear = peak->shear[i];
    for (int k = 0; k < 2 * Q8_NODES; k++)
      own->slope[k % 2] +=
          gradients[k / 2][k % 2] * peak->average[body->grid->elements[element][k / 2]];
    field->total += own->area * own->shear;
    field->squares += own->area * own->shear * own->shear;
  }
  return TALIK_OK;
}

/* A point belongs to the band if it has a third of the usual shear, ∫κ² / ∫κ. */
static double area_in_band(const band_field *field, int index) {
  const sample *own = &field->samples[index];
  return own->shear > field->squares / field->total / 3 ? own->area : 0;
}

/* The direction in which κ̄ varies most, around a point. */
static point normal_at(const band_field *field, point at, double radius) {
  double difference = 0, product = 0;
  for (const sample *near = field->samples; near < field->samples + field->count; near++) {
    const double dx = near->at.x - at.x, dy = near->at.y - at.y;
    const double weight = near->area * fmax(0, 1 - (dx * dx + dy * dy) / (radius * radius));
    difference += weight * (near->slope[0] * near->slope[0] - near->slope[1] * near->slope[1]);
    product += weight * 2 * near->slope[0] * near->slope[1];
  }
  const double turn = atan2(product, difference) / 2;
  return (point){cos(turn), sin(turn)};
}

static double size_along(const mesh *grid, int element, point way) {
  const q8_shape middle = q8_shape_at(0, 0);
  double J[2][2];
  const double determinant = mesh_jacobian(grid, element, &middle, J);
  return 2 * determinant /
         hypot(J[1][1] * way.x - J[0][1] * way.y, J[0][0] * way.y - J[1][0] * way.x);
}

/* From the element's polynomial through its Gauss points. */
static double shear_at(const band_field *field, const mesh_location *found) {
  const gauss_rule *rule = &field->body->rule;
  double local[2] = {0}, shear = 0;
  for (int k = 0; k < 2 * Q8_NODES; k++)
    local[k % 2] += found->shape.value[k / 2] * q8_node_position[k / 2][k % 2];
  for (int g = 0; g < rule->count; g++) {
    const int own[2] = {g % rule->order, g / rule->order};
    double weight = 1;
    for (int k = 0; k < 2; k++)
      for (int other = 0; other < rule->order; other++)
        if (other != own[k])
          weight *=
              (local[k] - rule->abscissa[other]) / (rule->abscissa[own[k]] - rule->abscissa[other]);
    shear += weight * field->samples[found->element * rule->count + g].shear;
  }
  return shear;
}

static void measure_station(const band_field *field, int index, band_measures *band) {
  const model *body = field->body;
  const point at = field->samples[index].at;
  const double given = body->soils[index].softening.band_width;
  const double span = fmax(given, 2 * sqrt(field->samples[index].area * body->rule.count));
  const point normal = normal_at(field, at, 1.5 * span);
  const double spacing = 2 * span / (PROFILE_SAMPLES - 1);
  double slip = 0, squares = 0, moment = 0;
  *band = (band_measures){.angle = acos(fabs(normal.y)) / RADIANS_PER_DEGREE,
                          .given_width = given,
                          .element_size = size_along(body->grid, index / body->rule.count, normal)};
  band->coarseness = band->element_size / (RESOLVING_SIZE * softening_length(given));
  for (int k = 0; k < PROFILE_SAMPLES; k++) {
    const double distance = k * spacing - span;
    mesh_location found;
    if (!mesh_locate(body->grid, (point){at.x + distance * normal.x, at.y + distance * normal.y},
                     &found))
      continue;
    const double shear = shear_at(field, &found);
    band->distance[band->samples] = distance;
    band->shear[band->samples++] = fmax(0, shear);
    slip += shear;
    squares += shear * shear;
    moment += shear * distance;
  }
  band->width = softening_profile_ratio() * spacing * slip * slip / squares;
  band->centre = (point){at.x + normal.x * moment / slip, at.y + normal.y * moment / slip};
  for (int k = 0; k < band->samples; k++)
    band->distance[k] -= moment / slip;
}

static int by_value(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double median(double values[STATIONS]) {
  qsort(values, STATIONS, sizeof *values, by_value);
  return values[STATIONS / 2];
}

static const band_measures *middle_station(const band_measures *stations) {
  const band_measures *middle = stations;
  double least = INFINITY;
  for (const band_measures *own = stations; own < stations + STATIONS; own++) {
    double farthest = 0;
    for (int k = 0; k < STATIONS; k++)
      farthest = fmax(farthest, hypot(own->centre.x - stations[k].centre.x,
                                      own->centre.y - stations[k].centre.y));
    middle = farthest < least ? own : middle;
    least = fmin(least, farthest);
  }
  return middle;
}

/* Deep ground may have softened earlier, so only points of the band count. */
static void find_origin(const band_field *field, const path_peak *peak, band_measures *band) {
  band->onset = INFINITY;
  for (int i = 0; i < field->count; i++)
    if (area_in_band(field, i) > 0 && peak->onset[i] < band->onset) {
      band->onset = peak->onset[i];
      band->origin = field->samples[i].at;
    }
}

talik_status band_measure(arena *scratch, const model *body, const path_peak *peak,
                          band_measures *band) {
  band_field field;
  band_measures *stations;
  double widths[STATIONS], angles[STATIONS], sizes[STATIONS], coarseness[STATIONS];
  double area = 0, passed = 0;
  *band = (band_measures){.width = NAN, .angle = NAN, .coarseness = NAN, .onset = INFINITY};
  if (!peak->shear)
    return TALIK_OK;
  TRY(sample_band(scratch, body, peak, &field));
  if (!(field.squares > 0))
    return TALIK_OK;
  NEW(scratch, stations, STATIONS);
  for (int i = 0; i < field.count; i++)
    area += area_in_band(&field, i);
  for (int k = 0, i = -1; k < STATIONS; k++) { /* each stands for an equal share of that area */
    while (passed < (k + 0.5) / STATIONS * area)
      passed += area_in_band(&field, ++i);
    measure_station(&field, i, &stations[k]);
    widths[k] = stations[k].width;
    angles[k] = stations[k].angle;
    sizes[k] = stations[k].element_size;
    coarseness[k] = stations[k].coarseness;
  }
  *band = *middle_station(stations);
  band->width = median(widths);
  band->angle = median(angles);
  band->element_size = median(sizes);
  band->coarseness = median(coarseness);
  band->coverage = field.total * field.total / field.squares / field.area;
  find_origin(&field, peak, band);
  return TALIK_OK;
}

static bool is_too_large(const model *body, int element) {
  const q8_shape middle = q8_shape_at(0, 0);
  const double width = body->soils[element * body->rule.count].softening.band_width;
  double J[2][2];
  return width > 0 && sqrt(4 * mesh_jacobian(body->grid, element, &middle, J)) >
                          RESOLVING_SIZE * softening_length(width);
}

bool band_may_be_unresolved(const model *body) {
  for (int e = 0; e < body->grid->element_count; e++)
    if (is_too_large(body, e))
      return true;
  return false;
}

talik_status band_mark(arena *memory, const model *body, const path_peak *peak, bool **marked) {
  const int points = body->rule.count;
  band_field field;
  double unresolved = 0;
  *marked = NULL;
  if (!peak->shear)
    return TALIK_OK;
  TRY(sample_band(memory, body, peak, &field));
  NEW(memory, *marked, body->grid->element_count);
  const double notable = 0.1 * field.squares / field.total;
  for (int e = 0; e < body->grid->element_count; e++) {
    double squares = 0, largest = 0;
    for (int i = e * points; i < (e + 1) * points; i++)
      squares += field.samples[i].area * field.samples[i].shear * field.samples[i].shear;
    for (int n = 0; n < Q8_NODES; n++)
      largest = fmax(largest, peak->average[body->grid->elements[e][n]]);
    (*marked)[e] = largest > notable && is_too_large(body, e);
    unresolved += (*marked)[e] ? squares : 0;
  }
  if (!(unresolved > 0.1 * field.squares))
    *marked = NULL;
  return TALIK_OK;
}
