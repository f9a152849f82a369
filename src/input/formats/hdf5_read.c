#include "input/formats/file.h"
#include "input/formats/hdf5_handles.h"
#include "input/formats/hdf5_text.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

typedef struct {
  talik_result *result;
  bool with_arrays;
  hsize_t file_size;
  text_checksums checksums;
} loading;

bool is_hdf5_file(const char *path) {
  char signature[4] = {0};
  FILE *file = file_is_regular(path) ? fopen(path, "rbe") : NULL;
  if (!file)
    return false;
  const bool is_read = fread(signature, sizeof signature, 1, file) == 1;
  fclose(file);
  return is_read && memcmp(signature, "\x89HDF", sizeof signature) == 0;
}

static bool is_single(hid_t space) {
  const bool single = H5Sget_simple_extent_npoints(space) == 1;
  H5Sclose(space);
  return single;
}

static herr_t visit_attribute(hid_t file, const char *name, const H5A_info_t *facts,
                              void *context) {
  (void)facts;
  const loading *job = context;
  talik_result *result = job->result;
  HDF5_HANDLE attribute = H5Aopen(file, name, H5P_DEFAULT);
  HDF5_HANDLE type = H5Aget_type(attribute);
  const H5T_class_t kind = H5Tget_class(type);
  const char *key = text_valid(result->memory, name);
  double number;
  const char *text =
      kind == H5T_STRING ? hdf5_read_text(result->memory, attribute, name, &job->checksums) : "";
  if (attribute < 0 || !text)
    return -1;
  if (kind == H5T_STRING)
    result_set_text(result, key, text);
  else if (is_single(H5Aget_space(attribute)) &&
           H5Aread(attribute, H5T_NATIVE_DOUBLE, &number) >= 0)
    (kind == H5T_INTEGER ? result_set_count : result_set_number)(result, key, number);
  return 0;
}

static bool read_document(const loading *job, hid_t dataset, const char *path) {
  talik_result *result = job->result;
  const char *text = hdf5_read_text(result->memory, dataset, path, &job->checksums);
  if (!text)
    return false;
  if (text_equal(path, "/summary"))
    text_add(&result->summary, "%s", text);
  else if (text_equal(path, "/warnings"))
    for (const char *line = text; *line; line += strcspn(line, "\n"), line += *line == '\n')
      result_warn(result, "%.*s", (int)strcspn(line, "\n"), line);
  else
    result_add_document(result, path, text);
  return true;
}

static bool read_array(const loading *job, hid_t dataset, const char *path, bool is_integer) {
  enum { BEST_COMPRESSION = 100 }; /* users may repack a result */
  arena *memory = job->result->memory;
  HDF5_HANDLE space = H5Dget_space(dataset);
  HDF5_HANDLE units = H5Aopen(dataset, "units", H5P_DEFAULT);
  const int rank = H5Sget_simple_extent_ndims(space);
  const hssize_t count = H5Sget_simple_extent_npoints(space);
  hsize_t shape[3] = {0};
  if (rank < 1 || rank > 3 || count <= 0)
    return true;
  if ((hsize_t)count > BEST_COMPRESSION * job->file_size / sizeof(double))
    return false;
  H5Sget_simple_extent_dims(space, shape, NULL);
  void *data = arena_array(memory, (size_t)count, is_integer ? sizeof(int) : sizeof(double));
  const char *unit = units < 0 ? "" : hdf5_read_text(memory, units, "units", &job->checksums);
  if (!data || !unit ||
      H5Dread(dataset, is_integer ? H5T_NATIVE_INT : H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL,
              H5P_DEFAULT, data) < 0)
    return false;
  result_add_array(job->result, (talik_array){.path = path,
                                              .units = unit,
                                              .shape = {shape[0], shape[1], shape[2]},
                                              .reals = is_integer ? NULL : data,
                                              .integers = is_integer ? data : NULL});
  return true;
}

static herr_t visit_link(hid_t file, const char *name, const H5L_info_t *link, void *context) {
  const loading *job = context;
  HDF5_HANDLE object = link->type == H5L_TYPE_HARD ? H5Oopen(file, name, H5P_DEFAULT) : -1;
  if (H5Iget_type(object) != H5I_DATASET)
    return object < 0 && link->type == H5L_TYPE_HARD ? -1 : 0;
  HDF5_HANDLE type = H5Dget_type(object);
  HDF5_HANDLE properties = H5Dget_create_plist(object);
  const H5T_class_t kind = H5Tget_class(type);
  const char *path = text_format(job->result->memory, "/%s", name);
  /* A result is read from its own file alone. */
  if (H5Pget_external_count(properties) != 0 || H5Pget_layout(properties) == H5D_VIRTUAL)
    return -1;
  if (kind == H5T_STRING)
    return read_document(job, object, path) ? 0 : -1;
  const bool is_wanted = job->with_arrays && (kind == H5T_INTEGER || kind == H5T_FLOAT);
  return !is_wanted || read_array(job, object, path, kind == H5T_INTEGER) ? 0 : -1;
}

static bool read_contents(loading *job, const char *path) {
  HDF5_HANDLE access = H5Pcreate(H5P_FILE_ACCESS);
  H5Pset_file_locking(access, false, true); /* a viewer may hold the file */
  const hid_t unlocked = H5Fopen(path, H5F_ACC_RDONLY, access);
  /* If this process has the file open already, as through h5py, the locking must be the same. */
  HDF5_HANDLE file = unlocked >= 0 ? unlocked : H5Fopen(path, H5F_ACC_RDONLY, H5P_DEFAULT);
  if (file < 0 || H5Fget_filesize(file, &job->file_size) < 0 || !hdf5_heaps_are_sound(path) ||
      !text_checksums_read(job->result->memory, file, &job->checksums))
    return false;
  HDF5_HANDLE root = H5Gopen2(file, "/", H5P_DEFAULT);
  return (H5Aiterate2(root, H5_INDEX_CRT_ORDER, H5_ITER_INC, NULL, visit_attribute, job) >= 0 ||
          H5Aiterate2(root, H5_INDEX_NAME, H5_ITER_INC, NULL, visit_attribute, job) >= 0) &&
         H5Lvisit(root, H5_INDEX_NAME, H5_ITER_INC, visit_link, job) >= 0;
}

talik_status result_load(talik_result *result, const char *path, bool with_arrays,
                         talik_error *error) {
  loading job = {.result = result, .with_arrays = with_arrays};
  result->source = text_format(result->memory, "%s", path);
  if (!is_hdf5_file(path))
    return FAIL_INPUT(error, "%s: %s. Give a result file that 'talik run' wrote", path,
                      file_exists(path) ? "this is not an HDF5 file" : "there is no such file");
  bool is_read = false;
  H5E_BEGIN_TRY {
    is_read = read_contents(&job, path);
  }
  H5E_END_TRY
  if (!is_read)
    return FAIL_INPUT(error, "%s: the HDF5 file is cut off or damaged. Run the case again", path);
  const double version = talik_result_number(result, "format_version");
  if (isnan(version) || !talik_result_text(result, "outcome")) {
    text_buffer held = {.memory = result->memory};
    for (int i = 0; i < result->array_count && i < 12; i++)
      text_add(&held, "%s %s", i ? "," : "; it holds", result->arrays[i].path);
    return FAIL_INPUT(error, "%s: this HDF5 file is not a talik result%s. Give one that is", path,
                      text_of(&held));
  }
  if (version > TALIK_FORMAT_VERSION)
    return FAIL_INPUT(error,
                      "%s: the result has format version %g, and this talik reads up to %d. "
                      "Use a newer talik",
                      path, version, TALIK_FORMAT_VERSION);
  return result_make_json(result);
}
