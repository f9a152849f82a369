/* Dates, as days since the start of 1 January 2000. */
#pragma once

#include "base/text.h"

typedef enum { DATE_ORDER_UNKNOWN, DATE_DAY_FIRST, DATE_MONTH_FIRST, DATE_YEAR_FIRST } date_order;

/* A date as it is written, which may not exist. The time is a share of the day. */
typedef struct {
  int year, month, day;
  double time;
} calendar_stamp;

/* NaN if there is no such day. */
double calendar_day(int year, int month, int day);

/* Reads 2024-03-15, 2024/3/15, 20240315, 2024-03, 15.03.2024, 15 Mar 2024, March 15, 2024 and, in
 * the given order, 15/03/2024, each perhaps with a time of day. NaN if it is none of these. */
double calendar_parse(const char *text, date_order order);

/* The same, but in a known order the year may also have two digits: 69 is 1969, and 68 is 2068. */
double calendar_parse_short(const char *text, date_order order);

/* The same, without asking whether the day exists. */
calendar_stamp calendar_scan(const char *text, date_order order, bool may_be_short);

/* Whether it is a date in any calendar. A climate model's February may have 30 days. */
bool calendar_stamp_could_be(calendar_stamp date);
bool calendar_could_be(const char *text, date_order order);

calendar_stamp calendar_stamp_of(double day);

/* The share of a day in "T06:30", "6:30:00 PM", "0630" or "", or NaN. A zone is ignored. */
double calendar_time(const char *text);

/* How far the zone of "2024-03-15 06:00+02:00" is ahead of Greenwich, in days; 0 if none is given.
 */
double calendar_zone(const char *text);

/* From 1, or 0 if the text starts with no month's name. */
int calendar_month(const char *text);

bool calendar_starts_with_month(const char *text);

/* 2024-03-15, and 2024-03-15 06:00 unless it is midnight. */
const char *calendar_text(arena *memory, double day);

double calendar_decimal_year(double day);

/* A time in days, in the unit that suits it: "90 days", "50 years". */
const char *duration_text(arena *memory, double days);
