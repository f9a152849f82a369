/* The lines of each kind of entity. */
#pragma once

#include "input/formats/dxf_strokes.h"

/* Whether it only annotates a drawing, as text and dimensions do, or is on a sheet of paper. */
bool dxf_is_annotation(const dxf_record *record);

/* In the coordinates of the record's block. Refuses by name whatever it cannot read. */
talik_status dxf_read_shape(const dxf_file *file, const dxf_record *record, const char *layer,
                            dxf_shape *shape, talik_error *error);
