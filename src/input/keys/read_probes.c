#include "input/keys/read_probes.h"

#include "base/calendar.h"
#include "input/formats/short_form.h"
#include "input/tables/borehole.h"
#include "input/tables/read_table.h"

enum { MOST_DEPTHS = 200 };

static talik_status add_reading(reader *in, probe *hole, probe_reading reading) {
  APPEND(in->memory, hole->readings, hole->reading_count, reading);
  return TALIK_OK;
}

/* Readings that are missing or impossible are passed over, since each is compared alone. */
static talik_status load_record(table_file *file, const season_plan *plan, probe *hole) {
  borehole_record record;
  int unsound = 0;
  TRY(borehole_read(file, true, &record));
  if (!record.is_dated)
    return FAIL_INPUT(
        file->error,
        "%s: the readings have no dates. Add a column of them, or name it with 'date_column'",
        file->sheet.source);
  for (const borehole_reading *at = record.readings; at < record.readings + record.count; at++) {
    const double day = at->day - plan->start;
    unsound += !isfinite(at->temperature);
    if (isfinite(at->temperature) && day >= 0 && day <= plan->duration)
      TRY(add_reading(file->in, hole, (probe_reading){day, at->depth, at->temperature}));
  }
  /* After another fault, such as in the weather file, the dates of the run are not known. */
  if (hole->reading_count == 0 && file->in->status == TALIK_OK)
    return FAIL_INPUT(file->error,
                      "%s: none of its %d readings is from the run, %s to %s. Change the 'start' "
                      "or the 'duration'",
                      file->sheet.source, record.count - unsound,
                      calendar_text(file->memory, plan->start),
                      calendar_text(file->memory, plan->start + plan->duration));
  table_file_say(file, "%d readings within the run; %d outside it and %d missing are left out",
                 hole->reading_count, record.count - unsound - hole->reading_count, unsound);
  return TALIK_OK;
}

static void write_readings(arena *memory, node *at, const probe *hole) {
  if (at->kind == NODE_MAP)
    table_file_remove_keys(at);
  else
    node_become(at, node_create(memory, NODE_MAP, NULL, at->from));
  node *list = node_put(memory, at, "readings", node_create(memory, NODE_LIST, NULL, at->from));
  for (const probe_reading *one = hole->readings; one < hole->readings + hole->reading_count;
       one++) {
    node *row = node_put(memory, list, NULL, node_create(memory, NODE_LIST, NULL, at->from));
    const double values[] = {one->day, one->depth, one->temperature};
    for (int k = 0; k < COUNT_OF(values); k++)
      node_put(memory, row, NULL,
               node_create(memory, NODE_SCALAR, text_of_number(memory, values[k]), at->from));
  }
}

static void read_measured(reader *in, node *at, const season_plan *plan, probe *hole) {
  const char *example = "[[day, depth, temperature], ...]";
  short_form_yield_to(at, "|readings|");
  short_form_expand(in->memory, at, "|file|");
  const node *typed =
      read_as(in, at->kind == NODE_MAP ? read_key(in, at, "readings") : NULL, NODE_LIST, example);
  for (int i = 0; typed && i < typed->count; i++) {
    const node *row = typed->items[i];
    if (row->kind != NODE_LIST || row->count != 3)
      reader_fail(in, row, "write each reading as [day, depth, temperature]");
    else
      add_reading(in, hole,
                  (probe_reading){read_number(in, row->items[0], QUANTITY_TIME, ANY_VALUE, 0),
                                  read_number(in, row->items[1], QUANTITY_LENGTH, NOT_NEGATIVE, 0),
                                  read_number(in, row->items[2], QUANTITY_TEMPERATURE,
                                              ABOVE_ABSOLUTE_ZERO, 0)});
  }
  const char *path =
      typed ? NULL : read_path(in, at->kind == NODE_MAP ? read_required(in, at, "file") : at);
  table_file file;
  talik_error error;
  if (!path)
    return;
  const talik_status opened = table_file_open(in, at, path, &file, &error);
  if (table_file_close(&file, opened == TALIK_OK ? load_record(&file, plan, hole) : opened))
    write_readings(in->memory, at, hole);
}

/* Keeps them rising, and each once. False if there are too many. */
static bool add_depth(probe *hole, double depth) {
  int at = 0;
  while (at < hole->depth_count && hole->depths[at] < depth)
    at++;
  if (at < hole->depth_count && hole->depths[at] == depth)
    return true;
  if (hole->depth_count == MOST_DEPTHS)
    return false;
  for (int i = hole->depth_count++; i > at; i--)
    hole->depths[i] = hole->depths[i - 1];
  hole->depths[at] = depth;
  return true;
}

static void read_probe(reader *in, node *at, const season_plan *plan, probe *hole) {
  node *measured = read_key(in, at, "measured");
  const node *depths = read_as(in, (measured ? read_key : read_required)(in, at, "depths"),
                               NODE_LIST, "[0.5, 1, 2, 5]");
  const int problems = in->problem_count;
  bool fit = true;
  hole->place = node_place(in->memory, at);
  hole->x = read_number(in, read_required(in, at, "x"), QUANTITY_LENGTH, ANY_VALUE, 0);
  hole->name = read_text(in, read_key(in, at, "name"), text_format(in->memory, "x = %g", hole->x));
  hole->depths = arena_array(in->memory, MOST_DEPTHS, sizeof *hole->depths);
  if (measured)
    read_measured(in, measured, plan, hole);
  for (int i = 0; hole->depths && i < (depths ? depths->count : hole->reading_count); i++)
    fit &=
        add_depth(hole, depths ? read_number(in, depths->items[i], QUANTITY_LENGTH, NOT_NEGATIVE, 0)
                               : hole->readings[i].depth);
  if (!fit || (hole->depth_count == 0 && in->problem_count == problems && (depths || measured)))
    reader_fail(in, at, "a probe has from 1 to %d depths. Give them as 'depths'", MOST_DEPTHS);
}

void read_probes(reader *in, node *at, season_plan *plan) {
  const char *example = "[{name: B1, x: 24, depths: [0.5, 1, 2, 5]}]";
  const node *list = read_list(in, read_key(in, at, "probes"), example);
  plan->probes = list ? arena_array(in->memory, (size_t)list->count + 1, sizeof(probe)) : NULL;
  for (int i = 0; plan->probes && i < list->count; i++)
    if (read_as(in, list->items[i], NODE_MAP, example))
      read_probe(in, list->items[i], plan, &plan->probes[plan->probe_count++]);
}
