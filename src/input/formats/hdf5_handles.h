/* HDF5 without its printed error stack, and with handles that close themselves. */
#pragma once

#include <hdf5.h>

static inline void hdf5_release(const hid_t *handle) {
  if (*handle >= 0)
    H5Idec_ref(*handle);
}

/* Declares a handle that is closed when it goes out of scope. */
#define HDF5_HANDLE __attribute__((cleanup(hdf5_release))) const hid_t

static inline hid_t hdf5_text_type(void) {
  const hid_t type = H5Tcopy(H5T_C_S1);
  H5Tset_size(type, H5T_VARIABLE);
  H5Tset_cset(type, H5T_CSET_UTF8);
  return type;
}
