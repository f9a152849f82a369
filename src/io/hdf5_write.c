/* The file is built in memory, so that HDF5 never meets a full disk or a viewer's lock. */
#include "io/hdf5_handles.h"
#include "io/result.h"

#include <stdio.h>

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

static bool write_dataset(hid_t file, const char *path, hid_t type, hid_t space, const void *data,
                          const char *units) {
  HDF5_HANDLE text_type = hdf5_text_type();
  HDF5_HANDLE links = H5Pcreate(H5P_LINK_CREATE);
  HDF5_HANDLE properties = H5Pcreate(H5P_DATASET_CREATE);
  H5Pset_create_intermediate_group(links, true);
  H5Pset_obj_track_times(properties, false);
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
  return sound && H5Fflush(file, H5F_SCOPE_GLOBAL) >= 0;
}

static bool build_image(arena *memory, const talik_result *result, const void **bytes,
                        size_t *length) {
  char name[40]; /* HDF5 tells open files apart by name, even in memory */
  snprintf(name, sizeof name, "/dev/null/talik-%p", (void *)memory);
  HDF5_HANDLE access = H5Pcreate(H5P_FILE_ACCESS);
  HDF5_HANDLE creation = H5Pcreate(H5P_FILE_CREATE);
  H5Pset_fapl_core(access, 1 << 20, false);
  H5Pset_attr_creation_order(creation, H5P_CRT_ORDER_TRACKED);
  H5Pset_obj_track_times(creation, false);
  HDF5_HANDLE file = H5Fcreate(name, H5F_ACC_TRUNC, creation, access);
  const ssize_t size =
      file >= 0 && write_contents(memory, file, result) ? H5Fget_file_image(file, NULL, 0) : -1;
  void *image = size > 0 ? arena_array(memory, (size_t)size, 1) : NULL;
  *bytes = image;
  *length = (size_t)size;
  return image && H5Fget_file_image(file, image, (size_t)size) == size;
}

talik_status result_to_hdf5(arena *memory, const talik_result *result, const void **bytes,
                            size_t *length, talik_error *error) {
  bool built = false;
  H5E_BEGIN_TRY {
    built = build_image(memory, result, bytes, length);
  }
  H5E_END_TRY
  return built ? TALIK_OK
               : FAIL_SYSTEM(error, "HDF5 could not build the result. Check free memory");
}
