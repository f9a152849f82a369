/* The middle one of some numbers. */
#pragma once

/* Sorts them. Of an even count, it is the greater of the two in the middle. */
double median(double *values, int count);
