/* The file is built in memory, so that HDF5 never meets a full disk or a viewer's lock. */
#include "base/machine.h"
#include "input/formats/hdf5_handles.h"
#include "input/formats/hdf5_text.h"

#include <stdio.h>
#include <stdlib.h>

static bool write_attribute(hid_t owner, const char *name, hid_t type, const void *value) {
  HDF5_HANDLE space = H5Screate(H5S_SCALAR);
  HDF5_HANDLE attribute = H5Acreate2(owner, name, type, space, H5P_DEFAULT, H5P_DEFAULT);
  return H5Awrite(attribute, type, value) >= 0;
}

static bool write_value(hid_t file, const result_value *value) {
  HDF5_HANDLE text_type = hdf5_text_type();
  if (value->kind == VALUE_TEXT)
    return write_attribute(file, value->key, text_type, (const void *)&value->text);
  if (value->kind == VALUE_NUMBER)
    return write_attribute(file, value->key, H5T_NATIVE_DOUBLE, &value->number);
  const int64_t count = (int64_t)value->number;
  return write_attribute(file, value->key, H5T_NATIVE_INT64, &count);
}

/* A small dataset lies in its header, which has a checksum. A larger one is cut into even chunks,
 * each with Fletcher's. */
static void ask_for_checksums(hid_t properties, hid_t type, hid_t space) {
  enum { LARGEST_IN_HEADER = 16 << 10, LARGEST_CHUNK = 1 << 20 };
  const hsize_t bytes = (hsize_t)H5Sget_simple_extent_npoints(space) * H5Tget_size(type);
  hsize_t chunk[3];
  const int rank = H5Sget_simple_extent_dims(space, chunk, NULL);
  if (bytes > LARGEST_IN_HEADER) {
    const hsize_t chunks = (bytes + LARGEST_CHUNK - 1) / LARGEST_CHUNK;
    chunk[0] = (chunk[0] + chunks - 1) / chunks;
    H5Pset_chunk(properties, rank, chunk);
    H5Pset_fletcher32(properties);
  } else if (bytes > 0) {
    H5Pset_layout(properties, H5D_COMPACT);
  }
}

static bool write_dataset(hid_t file, const char *path, hid_t type, hid_t space, const void *data,
                          const char *units) {
  HDF5_HANDLE text_type = hdf5_text_type();
  HDF5_HANDLE links = H5Pcreate(H5P_LINK_CREATE);
  HDF5_HANDLE properties = H5Pcreate(H5P_DATASET_CREATE);
  H5Pset_create_intermediate_group(links, true);
  H5Pset_obj_track_times(properties, false);
  ask_for_checksums(properties, type, space);
  HDF5_HANDLE dataset = H5Dcreate2(file, path, type, space, links, properties, H5P_DEFAULT);
  return (!data || H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, data) >= 0) &&
         write_attribute(dataset, "units", text_type, (const void *)&units);
}

static bool write_array(hid_t file, const talik_array *array) {
  const hsize_t shape[3] = {array->shape[0], array->shape[1], array->shape[2]};
  HDF5_HANDLE space = H5Screate_simple(array->rank, shape, NULL);
  return write_dataset(file, array->path, array->integers ? H5T_NATIVE_INT : H5T_NATIVE_DOUBLE,
                       space, array->integers ? (const void *)array->integers : array->reals,
                       array->units);
}

static bool write_document(hid_t file, const char *path, const char *text) {
  HDF5_HANDLE text_type = hdf5_text_type();
  HDF5_HANDLE space = H5Screate(H5S_SCALAR);
  return write_dataset(file, path, text_type, space, (const void *)&text, "text");
}

static bool write_text_checksums(arena *memory, hid_t file, const talik_result *result,
                                 const char *warnings) {
  text_checksums table = {0};
  text_checksums_add(memory, &table, "/summary", text_of(&result->summary));
  text_checksums_add(memory, &table, "/warnings", warnings);
  for (const result_value *at = result->values; at < result->values + result->value_count; at++)
    if (at->kind == VALUE_TEXT)
      text_checksums_add(memory, &table, at->key, at->text);
  for (int i = 0; i < result->document_count; i++)
    text_checksums_add(memory, &table, result->documents[i].path, result->documents[i].text);
  text_checksums_sort(&table);
  HDF5_HANDLE space = H5Screate_simple(2, (hsize_t[]){(hsize_t)table.count, 2}, NULL);
  HDF5_HANDLE attribute = H5Acreate_by_name(file, "/summary", TEXT_CHECKSUMS, H5T_NATIVE_UINT64,
                                            space, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT);
  return !table.rows || H5Awrite(attribute, H5T_NATIVE_UINT64, table.rows) >= 0;
}

static bool write_contents(arena *memory, hid_t file, const talik_result *result) {
  text_buffer warnings = {.memory = memory};
  for (int i = 0; i < result->warning_count; i++)
    text_add(&warnings, "%s\n", result->warnings[i]);
  bool sound = write_document(file, "/summary", text_of(&result->summary)) &&
               write_document(file, "/warnings", text_of(&warnings));
  for (int i = 0; sound && i < result->value_count; i++)
    sound = write_value(file, &result->values[i]);
  for (int i = 0; sound && i < result->array_count; i++)
    sound = write_array(file, &result->arrays[i]);
  for (int i = 0; sound && i < result->document_count; i++)
    sound = write_document(file, result->documents[i].path, result->documents[i].text);
  return sound && write_text_checksums(memory, file, result, text_of(&warnings)) &&
         H5Fflush(file, H5F_SCOPE_GLOBAL) >= 0;
}

/* The image is taken over when HDF5 closes the file. A copy made before that would cost memory, and
 * HDF5 1.10 gives it a wrong checksum. */
typedef struct {
  void *bytes;
  size_t room;
} file_image;

static void *resize_image(void *bytes, size_t room, H5FD_file_image_op_t occasion, void *image) {
  (void)occasion;
  void *moved = realloc(bytes, room);
  if (moved)
    *(file_image *)image = (file_image){moved, room};
  return moved;
}

static herr_t keep_image(void *bytes, H5FD_file_image_op_t occasion, void *image) {
  (void)bytes, (void)occasion, (void)image;
  return 0;
}

static void *share_image(void *image) {
  return image;
}

static herr_t leave_image(void *image) {
  (void)image;
  return 0;
}

static void free_image(void *image) {
  free(((file_image *)image)->bytes);
}

static bool build_image(arena *memory, const talik_result *result, file_image *image,
                        size_t *length) {
  char name[40]; /* HDF5 tells open files apart by name, even in memory */
  snprintf(name, sizeof name, "/dev/null/talik-%p", (void *)memory);
  H5FD_file_image_callbacks_t callbacks = {.image_realloc = resize_image,
                                           .image_free = keep_image,
                                           .udata_copy = share_image,
                                           .udata_free = leave_image,
                                           .udata = image};
  HDF5_HANDLE access = H5Pcreate(H5P_FILE_ACCESS);
  HDF5_HANDLE creation = H5Pcreate(H5P_FILE_CREATE);
  H5Pset_fapl_core(access, 1 << 20, false);
  H5Pset_file_image_callbacks(access, &callbacks);
  /* The layouts of 1.10 have checksums throughout. Its superblock is left out, since with it a file
   * that one program has open for writing opens in no other. */
  H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_V110);
  H5Pset_attr_creation_order(creation, H5P_CRT_ORDER_TRACKED);
  H5Pset_obj_track_times(creation, false);
  const hid_t file = H5Fcreate(name, H5F_ACC_TRUNC, creation, access);
  const bool is_filled = H5Fset_libver_bounds(file, H5F_LIBVER_V110, H5F_LIBVER_V110) >= 0 &&
                         write_contents(memory, file, result);
  const ssize_t size = is_filled ? H5Fget_file_image(file, NULL, 0) : -1;
  *length = (size_t)size;
  return H5Fclose(file) >= 0 && size > 0 && *length <= image->room;
}

talik_status result_to_hdf5(arena *memory, const talik_result *result, const void **bytes,
                            size_t *length, talik_error *error) {
  file_image *image;
  bool built = false;
  NEW(memory, image, 1);
  TRY(arena_own(memory, free_image, image));
  H5E_BEGIN_TRY {
    built = build_image(memory, result, image, length);
  }
  H5E_END_TRY
  *bytes = image->bytes;
  talik_error remedy = {"Check free memory"};
  if (!built)
    memory_limit_advice(&remedy);
  return built ? TALIK_OK
               : FAIL_SYSTEM(error, "HDF5 could not build the result. %s", remedy.message);
}
