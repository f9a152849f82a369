/* The lines and symbols of a section. */
#pragma once

#include "command/figures/bound_field.h"
#include "command/figures/section.h"

#define WATER ((colour){0.0, 0.42, 0.85})

/* These add to the path. The outline is closed, so it can be filled or clipped to. */
talik_status trace_outline(canvas *page, const frame *axes, const mesh *grid);
void trace_sides(canvas *page, const frame *axes, const mesh *grid, const int *sides, int count);

void fill_materials(canvas *page, const frame *axes, const section *ground);
/* Smaller elements get finer lines. */
void draw_elements(canvas *page, const frame *axes, const mesh *grid);
void draw_triangles(canvas *page, const frame *axes, const bound_field *found);
void draw_water_table(canvas *page, const frame *axes, const section *ground, stroke style);

/* Whether a symbol would keep this far from those that are drawn already. */
bool has_room_among(const polyline *drawn, point at, double spacing);

typedef enum { SUPPORT_NONE, SUPPORT_ROLLER, SUPPORT_PIN } support_kind;
support_kind support_at(const section *ground, int node);
talik_status draw_supports(canvas *page, const frame *axes, const section *ground);
