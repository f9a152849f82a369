/* A page of panels under a heading. */
#pragma once

#include "command/figures/scene.h"

typedef struct {
  const char *title; /* may be NULL */
  painter paint;
  const void *subject;
  const scene *key; /* explained right below the panel; may be NULL */
  int across;       /* how many such panels fill a row */
  bool starts_row;
} panel;

typedef struct {
  const char *title, *answer, *note, *warning; /* the heading; any may be NULL */
  const char *caption;                         /* what it shows, for a report */
  bool needs_answer; /* it would mislead without, so the answer stays when the heading goes */
  int count;
  panel *panels;
} figure;

typedef struct {
  const char *fields;  /* names between commas; NULL for the most telling */
  const char *against; /* a sweep's key for the x axis; may be NULL */
  bool is_log;
  bool names_views;    /* even where a sweep has an output of the same name */
  scene_options scene; /* its range is also that of a sweep's chart */
} figure_request;

talik_status figure_paint(canvas *page, const void *subject, box *area);

/* Leaves out the heading, for a page that has its own caption. */
void figure_drop_heading(figure *sheet);

/* One panel for each probe, named by it. */
talik_status figure_add_depth_times(arena *memory, const talik_result *result,
                                    const figure_request *request, figure *made,
                                    talik_error *error);

/* The result must be that of talik_check. */
talik_status figure_of_case(arena *memory, const talik_result *result,
                            const figure_request *request, figure *made, talik_error *error);

talik_status figure_of_run(arena *memory, const talik_result *result, const figure_request *request,
                           figure *made, talik_error *error);
