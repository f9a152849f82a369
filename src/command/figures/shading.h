/* Fields on the page. Elements are cut into small triangles along their own shape functions, so
 * curved sides and quadratic fields come out smooth. */
#pragma once

#include "command/draw/colour_scale.h"
#include "command/figures/bound_field.h"
#include "command/figures/field.h"

/* One image for the whole frame: a fine mesh as polygons would swamp an SVG or a PDF. It reaches a
 * little past the ground, so clip it to the outline. The elements in `widened`, which may be NULL,
 * are drawn wide enough to be seen, wherever their value is above that of the ground beside them.
 */
talik_status shade_field(canvas *page, const frame *axes, const mesh *grid, element_values *values,
                         const bool *widened, const colour_scale *scale);

/* Likewise, with each pixel worked out from the stresses of its own triangle. */
talik_status shade_strength_used(canvas *page, const frame *axes, const carried_stress *carried,
                                 const colour_scale *scale);

/* Adds to the path the lines on which the field is `level`, and `level` plus any multiple of `step`
 * if that is not 0. */
void trace_contours(canvas *page, const frame *axes, const mesh *grid, element_values *values,
                    double level, double step);

/* Adds to the path the area in which the field is negative. */
void trace_negative(canvas *page, const frame *axes, const mesh *grid, element_values *values);

/* On an even lattice. A vector of length `longest` spans one cell, and a little more. */
talik_status draw_arrows(canvas *page, const frame *axes, const mesh *grid, const field *quantity,
                         double longest);

extent frame_window(const frame *axes);
