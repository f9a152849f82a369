#include "input/tables/read_points.h"

#include "input/formats/csv_cells.h"
#include "input/formats/csv_units.h"
#include "input/tables/read_table.h"

#include <string.h>

#define LEVEL_WORDS                                                                                  \
  "|elevation|elev|ele|el|z|level|height|altitude|alt|rl|h|höhe|hoehe|hoogte|høyde|höjd|korkeus|" \
  "cote|cota|quota|élévation|altitud|elevación|отметка|высота|高程|标高|"
#define LEVEL_MODIFIERS "|above|sea|reduced|orthometric|point|coord|coordinate|y|first|"
#define DEPTH_WORDS                                                                                \
  "|depth|below|bgl|bgs|bs|bls|btoc|mbtoc|bmp|mbgl|mbgs|dtw|thickness|drawdown|tiefe|profondeur|"  \
  "глубина|"
#define WATER_WORDS "water|groundwater|table|gwl|gw|wl|wse|head|phreatic|piezometric|"
#define BOTTOM_WORDS "bottom|base|boundary|interface|bedrock|"
#define GROUND_WORDS "ground|surface|terrain|topography|topo|dem|dtm|lidar|rastervalu|sample|"

static const csv_role distance_role = {
    QUANTITY_LENGTH, "|distance|chainage|station|offset|",
    "|distance|dist|chainage|sta|stationing|distanz|entfernung|abstand|afstand|avstand|distancia|"
    "расстояние|距离|",
    "|horizontal|along|line|profile|section|cumulative|cum|total|start|first|x|2d|cds2d|", NULL};
static const csv_role x_role = {QUANTITY_LENGTH, "|x|", "|x|", "|point|coord|coordinate|position|",
                                NULL};
static const csv_role y_role = {QUANTITY_LENGTH, "|y|", "|y|", "|point|coord|coordinate|position|",
                                DEPTH_WORDS};
static const csv_role plan_roles[2][2] = {
    {{QUANTITY_LENGTH, "|easting|east|e|utme|utmx|rechtswert|", "|easting|eastings|", "|utm|x|",
      NULL},
     {QUANTITY_LENGTH, "|northing|north|n|utmn|utmy|hochwert|", "|northing|northings|", "|utm|y|",
      NULL}},
    {{QUANTITY_ANGLE, "|longitude|lon|long|lng|", "|longitude|", "|x|", NULL},
     {QUANTITY_ANGLE, "|latitude|lat|", "|latitude|", "|y|", NULL}}};
static const char *const plan_keys[2][2] = {{"easting_column", "northing_column"},
                                            {"longitude_column", "latitude_column"}};

/* Points this near to their chord, as a share of it, scatter about a straight line. Measuring from
 * one to the next would add the scatter to the length, and flatten the slope. */
static const double straight_share = 0.03;
/* A track longer than this many chords is a loop or a grid. */
static const double longest_track = 1.6;

enum { ALONG, ACROSS, LEVEL, AXES };

typedef struct {
  table_file file;
  int columns[AXES]; /* ACROSS is -1 unless the points are on a map */
  bool is_geographic;
  const char *units[AXES];
  double *values[AXES];
  int count;
} survey;

/* A file may hold several lines side by side, so each has its own words. */
static csv_role level_role(const node *at) {
  csv_role role = {QUANTITY_LENGTH, "|elevation|", LEVEL_WORDS, LEVEL_MODIFIERS, DEPTH_WORDS};
  if (text_equal(at->key, "water_table"))
    role.words = LEVEL_WORDS WATER_WORDS;
  else if (text_equal(at->key, "surface"))
    role.words = LEVEL_WORDS GROUND_WORDS;
  else
    role.words = LEVEL_WORDS BOTTOM_WORDS "layer|";
  return role;
}

static talik_status refuse_without_level(survey *line, const csv_role *role) {
  table_file *file = &line->file;
  for (int c = 0; c < file->sheet.column_count; c++)
    if (csv_is_ruled_out(&file->sheet.headings[c], role))
      return FAIL_INPUT(
          file->error,
          "%s: %s holds depths, but the line needs elevations. Subtract each depth from the "
          "ground's elevation there, or choose a column of elevations with 'column: NAME'",
          csv_place(file->memory, &file->sheet), csv_title(file->memory, &file->sheet, c));
  return table_file_lacks(file, role, "column");
}

/* Beside the level or the depth of water or of a layer, a plain elevation may be the ground's. */
static talik_status check_level_is_own(survey *line) {
  table_file *file = &line->file;
  const csv_table *sheet = &file->sheet;
  const int level = line->columns[LEVEL];
  const char *own = text_equal(file->at->key, "water_table") ? "|" WATER_WORDS : "|" BOTTOM_WORDS;
  if (text_equal(file->at->key, "surface") || node_find(file->at, "column") ||
      node_find(file->at, "elevation_column") || csv_has_word(sheet->headings[level].words, own))
    return TALIK_OK;
  for (int c = 0; c < sheet->column_count; c++)
    if (c != level && c != line->columns[ALONG] && csv_is_value(csv_cell(sheet, 0, c)) &&
        (csv_has_word(sheet->headings[c].words, own) ||
         csv_has_word(sheet->headings[c].words, DEPTH_WORDS)))
      return FAIL_INPUT(
          file->error,
          "%s: beside %s, %s may be the ground's. Choose the column that holds this "
          "line's own elevations with 'column: NAME'. If there is none, subtract each "
          "depth from the ground's elevation",
          csv_place(file->memory, sheet), csv_title(file->memory, sheet, c),
          csv_title(file->memory, sheet, level));
  return TALIK_OK;
}

static talik_status find_plan(survey *line, bool only_by_key) {
  for (int kind = 0; kind < 2 && line->columns[ALONG] < 0; kind++) {
    int found[2];
    if (only_by_key && !node_find(line->file.at, plan_keys[kind][0]) &&
        !node_find(line->file.at, plan_keys[kind][1]))
      continue;
    for (int k = 0; k < 2; k++)
      TRY(table_file_find(&line->file, &plan_roles[kind][k], plan_keys[kind][k], &found[k]));
    for (int k = 0; k < 2 && only_by_key; k++)
      if (found[k] < 0)
        return table_file_lacks(&line->file, &plan_roles[kind][k], plan_keys[kind][k]);
    if (found[0] >= 0 && found[1] >= 0) {
      line->columns[ALONG] = found[0];
      line->columns[ACROSS] = found[1];
      line->is_geographic = kind;
    }
  }
  return TALIK_OK;
}

static bool is_constant(const csv_table *sheet, int column) {
  for (int r = 1; r < sheet->row_count; r++)
    if (!text_equal(csv_cell(sheet, r, column), csv_cell(sheet, 0, column)))
      return false;
  return true;
}

/* y is the level if nothing else is. Beside a level, it is a northing. */
static talik_status find_columns(survey *line) {
  table_file *file = &line->file;
  const csv_table *sheet = &file->sheet;
  const csv_role levels = level_role(file->at);
  int *columns = line->columns, x, y, rival;
  columns[ALONG] = columns[ACROSS] = -1;
  TRY(table_file_find(file, &levels,
                      node_find(file->at, "elevation_column") ? "elevation_column" : "column",
                      &columns[LEVEL]));
  TRY(find_plan(line, true));
  if (columns[ALONG] < 0)
    TRY(table_file_find(file, &distance_role, "distance_column", &columns[ALONG]));
  x = csv_find(sheet, &x_role, &rival);
  x = rival < 0 ? x : -1;
  y = csv_find(sheet, &y_role, &rival);
  y = rival < 0 && y != columns[LEVEL] ? y : -1;
  /* Stations may be numbered, where coordinates give the distance. */
  if (columns[ALONG] >= 0 && text_equal(sheet->headings[columns[ALONG]].name, "station") &&
      !node_find(file->at, "distance_column") &&
      (x >= 0 || csv_column(sheet, plan_roles[0][0].names) >= 0))
    columns[ALONG] = -1;
  if (columns[ALONG] < 0 && x < 0)
    TRY(find_plan(line, false));
  if (columns[LEVEL] < 0 && (x < 0 || columns[ALONG] < 0)) {
    columns[LEVEL] = y;
  } else if (columns[ALONG] < 0 && x >= 0 && y >= 0 && !is_constant(sheet, y)) {
    if (is_constant(sheet, columns[LEVEL]) && !node_find(file->at, "column"))
      return FAIL_INPUT(file->error,
                        "%s: %s is constant, so %s may be the elevation. If it is, add 'column: y' "
                        "and 'distance_column: x'",
                        csv_place(file->memory, sheet),
                        csv_title(file->memory, sheet, columns[LEVEL]),
                        csv_title(file->memory, sheet, y));
    columns[ACROSS] = y;
  }
  columns[ALONG] = columns[ALONG] < 0 ? x : columns[ALONG];
  if (!sheet->header_line && sheet->column_count == 2 && columns[ALONG] < 0 && columns[LEVEL] < 0)
    columns[ALONG] = 0;
  if (columns[LEVEL] < 0)
    columns[LEVEL] = csv_left_over(sheet, &levels, columns[ALONG]);
  if (columns[LEVEL] < 0)
    return refuse_without_level(line, &levels);
  if (columns[ALONG] < 0)
    columns[ALONG] = csv_left_over(sheet, &distance_role, columns[LEVEL]);
  if (columns[ALONG] < 0 || columns[ALONG] == columns[LEVEL])
    return FAIL_INPUT(
        file->error,
        "%s: no column is named 'distance' or the like. %s. Choose it with 'distance_column: "
        "NAME', or a map's coordinates with 'easting_column' and 'northing_column'",
        csv_place(file->memory, sheet), csv_candidates(file->memory, sheet, NULL));
  return TALIK_OK;
}

static bool is_length(const survey *line, int axis) {
  return line->columns[axis] >= 0 && (axis == LEVEL || !line->is_geographic);
}

/* A unit on one coordinate of a section is taken for both. A map's may differ from its heights'. */
static talik_status find_units(survey *line) {
  table_file *file = &line->file;
  const csv_table *sheet = &file->sheet;
  int labelled = -1, plain = -1;
  for (int k = 0; k < AXES; k++) {
    line->units[k] = "";
    if (!is_length(line, k))
      continue;
    const csv_heading *heading = &sheet->headings[line->columns[k]];
    if (*heading->unit || *heading->position_unit)
      labelled = k;
    else
      plain = k;
  }
  const bool is_keyed = node_find(file->at, "unit");
  for (int k = 0; k < AXES; k++) {
    if (!is_length(line, k))
      continue;
    const csv_heading *heading = &sheet->headings[line->columns[k]];
    const bool is_plain = !*heading->unit && !*heading->position_unit;
    if (is_plain)
      TRY(csv_unit_beside(sheet, line->columns[k], QUANTITY_LENGTH, &line->units[k], file->error));
    if (!is_plain || is_keyed || labelled < 0)
      TRY(table_file_unit(file, line->columns[k], QUANTITY_LENGTH,
                          is_plain || plain < 0 || heading->is_unit_unsure ? "unit" : NULL,
                          &line->units[k]));
  }
  /* A column of units may have given one. */
  labelled = plain = -1;
  for (int k = 0; k < AXES; k++)
    if (*line->units[k])
      labelled = k;
    else if (is_length(line, k))
      plain = k;
  if (labelled < 0 || plain < 0)
    return TALIK_OK;
  conversion by;
  const char *unit = line->units[labelled];
  const char *with = csv_title(file->memory, sheet, line->columns[labelled]);
  const char *without = csv_title(file->memory, sheet, line->columns[plain]);
  TRY(units_conversion(unit, QUANTITY_LENGTH, &by, file->error));
  if (by.scale != 1 && (line->columns[ACROSS] >= 0 || by.scale > 1 || by.scale < 0.1))
    return FAIL_INPUT(file->error,
                      "%s: %s is in %s, but %s has no unit. Give the latter's as 'unit'",
                      csv_place(file->memory, sheet), with, unit, without);
  if (by.scale != 1)
    reader_warn(
        file->in, file->at,
        "in %s, %s has no unit, so the %s of %s is taken for both. Give its 'unit' to be sure",
        sheet->source, without, unit, with);
  for (int k = 0; k < AXES; k++)
    line->units[k] = is_length(line, k) && !*line->units[k] ? unit : line->units[k];
  table_file_say(file, "the unit of %s for both", with);
  return TALIK_OK;
}

static talik_status read_coordinates(survey *line) {
  static const char *const meanings[][AXES] = {{"distance", "", "elevation"},
                                               {"easting", "northing", "elevation"},
                                               {"longitude", "latitude", "elevation"}};
  table_file *file = &line->file;
  const csv_table *sheet = &file->sheet;
  const bool has_markers = file->has_markers;
  for (int k = 0; k < AXES; k++) {
    if (line->columns[k] < 0)
      continue;
    const quantity kind = is_length(line, k) ? QUANTITY_LENGTH : QUANTITY_ANGLE;
    file->has_markers = has_markers && k == LEVEL; /* a line may well end at 9999 */
    TRY(table_file_numbers(file, line->columns[k], kind, line->units[k], &line->values[k]));
    table_file_say_column(file, line->columns[k],
                          meanings[(line->columns[ACROSS] >= 0) + line->is_geographic][k], kind,
                          line->units[k]);
  }
  int first = 0, last = 0;
  for (int r = 0; r < sheet->row_count; r++) {
    int missing = -1;
    for (int k = 0; k < AXES; k++)
      missing = line->values[k] && !isfinite(line->values[k][r]) ? k : missing;
    if (missing >= 0 && !file->bridges_gaps)
      return table_file_refuse_gap(file, r, line->columns[missing], line->values[missing][r]);
    if (missing >= 0)
      continue;
    for (int k = 0; k < AXES; k++)
      if (line->values[k])
        line->values[k][line->count] = line->values[k][r];
    first = line->count++ ? first : r;
    last = r;
  }
  if (line->count == 0)
    return FAIL_INPUT(file->error, "%s: no row holds a whole point. Choose other columns",
                      sheet->source);
  if (line->count < sheet->row_count)
    reader_warn(file->in, file->at,
                "%d of the %d points in %s are missing, and straight lines join the rest",
                sheet->row_count - line->count, sheet->row_count, sheet->source);
  table_file_say_rows(file, line->count, sheet->rows[first].line, sheet->rows[last].line);
  return TALIK_OK;
}

/* Metres east and north of the first point, by the radii of WGS 84 there. */
static void flatten_degrees(survey *line) {
  const double equator = 6378137, eccentricity_squared = 6.69437999014e-3;
  double *east = line->values[ALONG], *north = line->values[ACROSS];
  const double longitude = east[0], latitude = north[0];
  const double middle = RADIANS_PER_DEGREE * (latitude + north[line->count - 1]) / 2;
  const double w = 1 - eccentricity_squared * sin(middle) * sin(middle), normal = equator / sqrt(w);
  for (int i = 0; i < line->count; i++) {
    east[i] = RADIANS_PER_DEGREE * remainder(east[i] - longitude, 360) * normal * cos(middle);
    north[i] = RADIANS_PER_DEGREE * (north[i] - latitude) * normal * (1 - eccentricity_squared) / w;
  }
}

/* Web Mercator stretches lengths by 1 / cos(latitude), which is 2 at 60°. No grid that is true to
 * scale has such northings or eastings, in metres. */
static bool is_web_mercator(const survey *line) {
  const double most_north = 1e7, most_west = -5e6;
  const char *remarks = line->file.sheet.remarks;
  return line->values[ACROSS][0] > most_north || line->values[ALONG][0] < most_west ||
         strstr(remarks, "epsg 3857 ") || strstr(remarks, "web mercator ") ||
         strstr(remarks, "pseudo mercator ");
}

/* Turns a map's coordinates into the distance from the first point. */
static talik_status measure_along(survey *line) {
  table_file *file = &line->file;
  const char *place = csv_place(file->memory, &file->sheet);
  if (!text_equal(file->at->key, "surface"))
    return FAIL_INPUT(
        file->error,
        "%s: a map's coordinates do not say where this line lies in the section. Give each "
        "point's distance from the start of the surface, and choose it with 'distance_column'",
        place);
  if (!line->is_geographic && is_web_mercator(line))
    return FAIL_INPUT(file->error,
                      "%s: the coordinates seem to be Web Mercator's, whose distances are too long "
                      "and would flatten the slope. Export the line in UTM, or in longitude and "
                      "latitude. If they are a grid in feet, give their 'unit'",
                      place);
  if (line->is_geographic)
    flatten_degrees(line);
  double *east = line->values[ALONG], *north = line->values[ACROSS];
  const double e0 = east[0], n0 = north[0];
  const double de = east[line->count - 1] - e0, dn = north[line->count - 1] - n0,
               chord = hypot(de, dn);
  double track = 0, farthest = 0;
  for (int i = 1; i < line->count; i++) {
    track += hypot(east[i] - east[i - 1], north[i] - north[i - 1]);
    farthest = fmax(farthest, fabs((east[i] - e0) * dn - (north[i] - n0) * de) / chord);
  }
  const bool is_straight = chord > 0 && farthest <= straight_share * chord;
  if (!is_straight && !(track < longest_track * chord))
    return FAIL_INPUT(
        file->error,
        "%s: on the map the points run %.4g m to end %.4g m from their start, so they are no "
        "section. Export one line across the slope",
        place, track, chord);
  if (chord < 1 && !*line->units[ALONG] && fabs(e0) <= 360 && fabs(n0) <= 90 &&
      !line->is_geographic)
    return FAIL_INPUT(
        file->error,
        "%s: the points span only %.3g, so they may be degrees. If so, choose their columns "
        "with 'longitude_column' and 'latitude_column'; if not, give their 'unit'",
        place, chord);
  double e = e0, n = n0, distance = 0;
  for (int i = 0; i < line->count; i++) {
    distance = is_straight ? ((east[i] - e0) * de + (north[i] - n0) * dn) / chord
                           : distance + hypot(east[i] - e, north[i] - n);
    e = east[i];
    n = north[i];
    east[i] = distance;
  }
  table_file_say(file, "distances along %s",
                 is_straight ? "the straight line from the first point to the last" : "the track");
  if (!is_straight)
    reader_warn(
        file->in, file->at,
        "the line in %s bends up to %.3g m from straight. Where it crosses the slope at an angle, "
        "the section is flatter than the ground",
        file->sheet.source, farthest);
  return TALIK_OK;
}

static talik_status load(survey *line, table *points) {
  const double highest_ground = 1e5; /* even in millimetres, a section starts lower */
  table_file *file = &line->file;
  TRY(table_file_check_single(file, "|line|profile|transect|section|layer|"));
  TRY(find_columns(line));
  table_file_end_with(file, line->columns, AXES);
  TRY(check_level_is_own(line));
  TRY(find_units(line));
  TRY(read_coordinates(line));
  if (line->columns[ACROSS] >= 0)
    TRY(measure_along(line));
  double low[2] = {INFINITY, INFINITY}, high[2] = {-INFINITY, -INFINITY};
  NEW(file->in->memory, points->rows, line->count);
  for (; points->count < line->count; points->count++)
    for (int k = 0; k < 2; k++) {
      const double value = line->values[k ? LEVEL : ALONG][points->count];
      points->rows[points->count][k] = value;
      low[k] = fmin(low[k], value);
      high[k] = fmax(high[k], value);
    }
  if (low[1] > highest_ground && low[0] > highest_ground)
    return FAIL_INPUT(file->error,
                      "%s: %s starts at %.7g m, so it is a northing. Add a column of elevations",
                      csv_place(file->memory, &file->sheet),
                      csv_title(file->memory, &file->sheet, line->columns[LEVEL]), low[1]);
  const char *unit = line->units[LEVEL];
  file->at->unit = text_format(
      file->in->memory, "%s", *unit ? unit : csv_unit_in_cells(&file->sheet, line->columns[LEVEL]));
  table_file_say(file, "x from %.6g to %.6g m, y from %.6g to %.6g m", low[0], high[0], low[1],
                 high[1]);
  return TALIK_OK;
}

/* The key's unit, or else what follows the last elevation. */
static const char *typed_unit(const node *at) {
  const node *unit = node_find(at, "unit"),
             *list = at->kind == NODE_MAP ? node_find(at, "table") : at;
  double level;
  const char *rest = text_scan_number(list->items[list->count - 1]->items[1]->text, &level);
  return unit ? unit->text : rest + strspn(rest, " ");
}

table read_points(reader *in, node *at) {
  static const table_form form = {.kinds = {QUANTITY_LENGTH, QUANTITY_LENGTH},
                                  .columns = {"|x|", "|y|"}};
  const char *path = read_table_path(in, at);
  survey line = {0};
  table points = {0};
  talik_error error;
  if (!path) {
    points = read_typed_rows(in, at, &form);
    if (points.count > 0)
      at->unit = at->unit ? at->unit : typed_unit(at);
    return points;
  }
  const talik_status opened = table_file_open(in, at, path, &line.file, &error);
  if (!table_file_close(&line.file, opened == TALIK_OK ? load(&line, &points) : opened))
    return (table){0};
  reader_check_keys(in, at);
  return points;
}
