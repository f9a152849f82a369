#include "command/study/ledger.h"

#include "analyses/run/case.h"
#include "input/formats/file.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <jansson.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct ledger {
  sweep *study;
  const char *folder;
  int descriptor;
  json_int_t case_hash, setting_hash;
  /* The last list that was stamped, since most points read the same files. */
  const char *stamped_inputs;
  json_int_t inputs_stamp;
};

/* Of the lines about one point, the last of these kinds wins. */
typedef enum { NO_LINE, LINE_OF_OTHER_INPUT, LINE_IN_DOUBT, LINE_CURRENT } finding;

static void close_ledger(void *context) {
  const ledger *book = context;
  close(book->descriptor);
}

static uint64_t hash_of(uint64_t hash, const char *text) {
  return text ? text_hash(hash, text, strlen(text) + 1) : hash;
}

talik_status ledger_open(sweep *study, uint64_t case_hash, ledger **opened, talik_error *error) {
  arena *memory = study->memory;
  ledger *book;
  NEW(memory, book, 1);
  /* With these, the same text names the same files. */
  const uint64_t setting =
      hash_of(hash_of(TEXT_HASH_START, path_absolute(memory, study->input->root->from.folder)),
              getenv("TALIK_MATERIALS"));
  *book = (ledger){.study = study,
                   .folder = path_join(memory, study->folder, ".shards"),
                   .case_hash = (json_int_t)case_hash,
                   .setting_hash = (json_int_t)setting};
  TRY(folder_create(memory, book->folder, error));
  const char *path =
      text_format(memory, "%s/%d-of-%d.jsonl", book->folder, study->shard + 1, study->shard_count);
  unlink(path);
  book->descriptor = open(path, O_WRONLY | O_CREAT | O_APPEND | O_NOFOLLOW | O_CLOEXEC, 0666);
  if (book->descriptor < 0)
    return path_failure(path, "write", errno, error);
  *opened = book;
  return arena_own(memory, close_ledger, book);
}

static json_int_t stamp_of_inputs(ledger *book, arena *scratch, const char *inputs) {
  if (text_equal(inputs, book->stamped_inputs))
    return book->inputs_stamp;
  uint64_t hash = TEXT_HASH_START;
  for (const char *line = inputs; *line; line += strcspn(line, "\n"), line += *line == '\n') {
    const uint64_t stamp = file_stamp(text_format(scratch, "%.*s", (int)strcspn(line, "\n"), line));
    hash = text_hash(hash, &stamp, sizeof stamp);
  }
  book->stamped_inputs = text_format(book->study->memory, "%s", inputs);
  return book->inputs_stamp = (json_int_t)hash;
}

/* A line that is lost, to a full disk or a name that is not UTF-8, costs only a check later. */
talik_status ledger_add(ledger *book, int point, const char *inputs) {
  const sweep_point *at = &book->study->points[point];
  sweep own = *book->study;
  NEW_ARENA(book->study->memory, own.memory);
  if (at->result)
    TRY(result_make_json(at->result));
  json_t *answer = at->result ? json_loads(at->result->json, 0, NULL) : json_null();
  json_t *entry =
      json_pack("{s:i, s:s, s:I, s:I, s:I, s:s?, s:I, s:o}", "point", point, "file",
                sweep_file_name(&own, point), "stamp", (json_int_t)at->stamp, "case",
                book->case_hash, "setting", book->setting_hash, "inputs", inputs, "inputs_stamp",
                inputs ? stamp_of_inputs(book, own.memory, inputs) : 0, "result", answer);
  char *text = entry ? json_dumps(entry, JSON_COMPACT) : NULL;
  const char *line = text ? text_format(own.memory, "%s\n", text) : "";
  if (write(book->descriptor, line, strlen(line)) < 0)
    errno = 0;
  free(text);
  json_decref(entry);
  arena_free(own.memory);
  return TALIK_OK;
}

static talik_status result_of(arena *memory, json_t *answer, talik_result **result) {
  const char *key;
  json_t *value;
  TRY(result_create(memory, result));
  json_object_foreach(answer, key, value) {
    if (json_is_string(value))
      result_set_text(*result, key, json_string_value(value));
    else if (!json_is_array(value))
      (json_is_integer(value) ? result_set_count : result_set_number)(
          *result, key, json_is_number(value) ? json_number_value(value) : NAN);
  }
  const json_t *warnings = json_object_get(answer, "warnings");
  for (size_t w = 0; json_is_string(json_array_get(warnings, w)); w++)
    result_warn(*result, "%s", json_string_value(json_array_get(warnings, w)));
  return TALIK_OK;
}

static talik_status take_line(ledger *book, sweep *own, json_t *entry, finding *findings) {
  const char *file, *inputs;
  json_int_t stamp, case_hash, setting, inputs_stamp;
  json_t *answer, *listed;
  int point;
  if (json_unpack(entry, "{s:i, s:s, s:I, s:I, s:I, s:o, s:I, s:o}", "point", &point, "file", &file,
                  "stamp", &stamp, "case", &case_hash, "setting", &setting, "inputs", &listed,
                  "inputs_stamp", &inputs_stamp, "result", &answer) != 0 ||
      point < 0 || point >= own->point_count || sweep_owns(own, point) ||
      findings[point] == LINE_CURRENT || !text_equal(file, sweep_file_name(own, point)) ||
      (json_int_t)file_stamp(path_join(own->memory, own->folder, file)) != stamp)
    return TALIK_OK;
  inputs = json_string_value(listed);
  finding found = LINE_CURRENT;
  if (case_hash != book->case_hash)
    found = json_is_object(answer) ? LINE_OF_OTHER_INPUT : NO_LINE;
  else if (!inputs || setting != book->setting_hash ||
           inputs_stamp != stamp_of_inputs(book, own->memory, inputs))
    found = LINE_IN_DOUBT;
  findings[point] = found > findings[point] ? found : findings[point];
  if (found != LINE_CURRENT || !json_is_string(json_object_get(answer, "outcome")))
    return TALIK_OK;
  sweep_point *at = &own->points[point];
  *at = (sweep_point){.state = POINT_KEPT, .message = "", .stamp = (uint64_t)stamp};
  return result_of(book->study->memory, answer, &at->result);
}

static talik_status read_ledger(ledger *book, const char *name, finding *findings) {
  sweep own = *book->study;
  char *text = NULL;
  size_t length;
  talik_error ignored; /* its points are then checked */
  NEW_ARENA(book->study->memory, own.memory);
  const char *path = path_join(own.memory, book->folder, name);
  if (file_is_regular(path) &&
      file_read(own.memory, path, LARGEST_MESH_FILE, &text, &length, &ignored) == TALIK_OK)
    while (text) {
      json_t *entry = json_loads(strsep(&text, "\n"), 0, NULL);
      const talik_status status = entry ? take_line(book, &own, entry, findings) : TALIK_OK;
      json_decref(entry);
      TRY(status);
    }
  arena_free(own.memory);
  return TALIK_OK;
}

static void close_listing(void *listing) {
  closedir(listing);
}

static talik_status list_folder(arena *memory, const char *path, const char ***names, int *count) {
  DIR *listing = opendir(path);
  if (listing)
    TRY(arena_own(memory, close_listing, listing));
  for (const struct dirent *entry; listing && (entry = readdir(listing));)
    APPEND(memory, *names, *count, text_format(memory, "%s", entry->d_name));
  return TALIK_OK;
}

static int by_name(const void *a, const void *b) {
  return strcmp(*(const char *const *)a, *(const char *const *)b);
}

talik_status ledger_gather(ledger *book, int **unsettled, int *count) {
  sweep own = *book->study;
  const char **ledgers = NULL, **files = NULL;
  int ledger_count = 0, file_count = 0;
  finding *findings;
  NEW(own.memory, *unsettled, own.point_count);
  NEW_ARENA(book->study->memory, own.memory);
  NEW(own.memory, findings, own.point_count);
  TRY(list_folder(own.memory, book->folder, &ledgers, &ledger_count));
  for (int i = 0; i < ledger_count; i++)
    TRY(read_ledger(book, ledgers[i], findings));
  /* One listing, since a shared file system is slow to say that a file is missing. */
  TRY(list_folder(own.memory, own.folder, &files, &file_count));
  if (files)
    qsort((void *)files, (size_t)file_count, sizeof *files, by_name);
  *count = 0;
  for (int point = 0; point < own.point_count; point++) {
    const char *name = findings[point] == NO_LINE && !sweep_owns(&own, point)
                           ? sweep_file_name(&own, point)
                           : NULL;
    if (findings[point] == LINE_IN_DOUBT ||
        (name && files &&
         bsearch((void *)&name, (void *)files, (size_t)file_count, sizeof *files, by_name)))
      (*unsettled)[(*count)++] = point;
  }
  arena_free(own.memory);
  return TALIK_OK;
}
