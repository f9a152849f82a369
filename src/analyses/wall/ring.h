/* A circular frozen wall: the closed forms, and its mesh. */
#pragma once

#include "base/table.h"
#include "ground/site/site.h"

typedef struct {
  double inner_radius, thickness;
  /* Outside, it runs as cos 2θ from `pressure` on the x axis to the least on the y axis. */
  double pressure, least_pressure, inner_pressure;
  table temperature; /* against the share of the thickness, from the inside; may have no rows */
} ring;

/* Thickness over inner radius, for a pressure that is `load` times the strength (Sopko, equations
 * 2 to 4). Klein's is NaN where it is not above zero. */
double thickness_by_domke(double load);
double thickness_by_klein(double load, double friction);
double thickness_by_harris(double load);

/* For a uniform ring under equal pressure: the hoop compression at the inner face, and the outer
 * pressure at collapse. */
double ring_lame_stress(const ring *wall);
double ring_collapse_pressure(const ring *wall, double strength, double friction);

/* The thickness at which its pressure is that of collapse. */
double ring_collapse_thickness(const ring *wall, double strength, double friction);

double ring_mean_temperature(const ring *wall);

/* Meshes a quarter, and gives the site its pressures, its supports and any varying temperature. */
talik_status ring_build(arena *memory, const ring *wall, site *ground, mesh **grid,
                        talik_error *error);
