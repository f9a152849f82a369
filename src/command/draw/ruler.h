/* A range of values along a line, and its round ticks. */
#pragma once

#include "base/text.h"

enum { MOST_TICKS = 64 };

typedef enum { RULER_LINEAR, RULER_LOG, RULER_DATE, RULER_NAMES } ruler_kind;

typedef struct {
  double low, high; /* dates are decimal years; names stand at 0, 1, ... */
  const char *label;
  ruler_kind kind;
  bool is_reversed;
  const char *const *names;
} ruler;

typedef struct {
  int count;
  double values[MOST_TICKS];
  const char *labels[MOST_TICKS];
} ticks;

/* The least of 1, 2 and 5 times a power of ten that is no smaller. */
double round_up(double value);

/* Widens the range to round ends, and gives some width to a range that has none. */
void ruler_round(ruler *scale);

/* 0 at the start of the ruler and 1 at its end. */
double ruler_share(const ruler *scale, double value);

/* About `most` ticks or fewer, though every name gets one. */
ticks ruler_ticks(arena *memory, const ruler *scale, double most);

/* With a true minus sign. */
const char *number_label(arena *memory, double value, int digits);
