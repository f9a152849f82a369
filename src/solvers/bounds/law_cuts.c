#include "solvers/bounds/law_cuts.h"

#include "base/root.h"

/* A side's crossing is found to this share of its length. */
static const double precision = 1e-15;

static double mixed(const double at[3], double first, double second, double third) {
  return first + at[1] * (second - first) + at[2] * (third - first);
}

static int switches_at(const material *laws, const law_region *region, const double at[3],
                       double levels[MOST_SWITCHES]) {
  const ground_position *p = region->position;
  const double *T = region->temperature;
  return material_switches(laws, mixed(at, T[0], T[1], T[2]),
                           (ground_position){mixed(at, p[0].x, p[1].x, p[2].x),
                                             mixed(at, p[0].y, p[1].y, p[2].y),
                                             mixed(at, p[0].depth, p[1].depth, p[2].depth)},
                           levels);
}

uint64_t law_branches(const material *laws, const law_region *region) {
  double levels[MOST_SWITCHES];
  uint64_t branches = 0;
  for (int k = switches_at(laws, region, (double[]){1.0 / 3, 1.0 / 3, 1.0 / 3}, levels) - 1; k >= 0;
       k--)
    branches = 2 * branches + (levels[k] > 0);
  return branches;
}

typedef struct {
  const tiling *tiles;
  region_finder *find;
  const void *context;
  int material, which;
} law_cut;

typedef struct {
  const material *laws;
  law_region region;
  int which, side;
  double sign; /* that makes the level rise along the side */
} crossing;

static double level_along(const void *context, double share) {
  const crossing *line = context;
  double at[3] = {0}, levels[MOST_SWITCHES];
  at[line->side] = 1 - share;
  at[(line->side + 1) % 3] = share;
  switches_at(line->laws, &line->region, at, levels);
  return line->sign * levels[line->which];
}

/* The level need not be linear. So this finds where it crosses one side, and gives a linear
 * function that crosses there too. A curved jump is followed by its chords. */
static void law_level(const void *context, const triangle_mesh *net, int t, double values[3]) {
  const law_cut *cut = context;
  const tiling *tiles = cut->tiles;
  crossing line = {&tiles->ground->materials[cut->material].laws, .which = cut->which, .sign = 1};
  double levels[3], spread = 0, longest = 0;
  CLEAR(values, 3);
  if (tiles->zones[net->faces[t].zone].material != cut->material)
    return;
  cut->find(cut->context, t, &line.region);
  for (line.side = 0; line.side < 3; line.side++) {
    levels[line.side] = level_along(&line, 0);
    spread = fmax(spread, fabs(levels[line.side]));
    longest = fmax(longest, side_length(net, 3 * t + line.side));
  }
  const double noise = spread * tiles->tolerance / longest;
  for (int s = 0; s < 3; s++) {
    const double from = levels[s], to = levels[(s + 1) % 3];
    if (!(from * to < 0 && fmin(fabs(from), fabs(to)) > noise))
      continue;
    line.side = s;
    line.sign = copysign(1, to);
    const double share = root_between(level_along, &line, 0, 1, precision);
    if (fmin(share, 1 - share) * side_length(net, 3 * t + s) > tiles->tolerance) {
      values[s] = -share;
      values[(s + 1) % 3] = 1 - share;
      return;
    }
  }
}

talik_status tiling_cut_at_laws(tiling *tiles, region_finder *find, const void *context) {
  law_cut cut = {tiles, find, context, 0, 0};
  for (; cut.material < tiles->ground->material_count; cut.material++) {
    const material *laws = &tiles->ground->materials[cut.material].laws;
    const int count = tiling_law_varies(tiles, laws) ? material_switch_count(laws) : 0;
    for (cut.which = 0; cut.which < count; cut.which++)
      TRY(triangles_cut(&tiles->net, law_level, &cut, 0));
  }
  return TALIK_OK;
}
