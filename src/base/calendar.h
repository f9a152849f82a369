/* Dates, as days since the start of 1 January 2000. */
#pragma once

#include "base/text.h"

typedef enum { DATE_ORDER_UNKNOWN, DATE_DAY_FIRST, DATE_MONTH_FIRST } date_order;

/* NaN if there is no such day. */
double calendar_day(int year, int month, int day);

/* Reads 2024-03-15, 2024/3/15, 20240315, 2024-03, 15.03.2024, 15 Mar 2024, March 15, 2024 and, in
 * the given order, 15/03/2024, each perhaps with a time of day. NaN if it is none of these. */
double calendar_parse(const char *text, date_order order);

bool calendar_starts_with_month(const char *text);

/* 2024-03-15, and 2024-03-15 06:00 unless it is midnight. */
const char *calendar_text(arena *memory, double day);

double calendar_decimal_year(double day);
