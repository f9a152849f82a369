#include "base/calendar.h"

#include "base/units.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { SECONDS_PER_DAY = 86400, DAYS_FROM_1970 = 10957 };

double calendar_day(int year, int month, int day) {
  struct tm date = {.tm_year = year - 1900, .tm_mon = month - 1, .tm_mday = day};
  const time_t seconds = timegm(&date);
  const bool exists =
      year >= 1000 && year <= 9999 && date.tm_mon == month - 1 && date.tm_mday == day;
  return exists ? (double)seconds / SECONDS_PER_DAY - DAYS_FROM_1970 : NAN;
}

/* From 1, or 0 if the text starts with no month's name. */
static int month_named(const char *text) {
  static const char *const names[] = {"january",   "february", "march",    "april",
                                      "may",       "june",     "july",     "august",
                                      "september", "october",  "november", "december"};
  size_t length = 0;
  while (isalpha((unsigned char)text[length]))
    length++;
  for (int m = 0; length >= 3 && m < COUNT_OF(names); m++)
    if (strncasecmp(text, names[m], length) == 0)
      return m + 1;
  return 0;
}

bool calendar_starts_with_month(const char *text) {
  return month_named(text) > 0 && strpbrk(text, "0123456789");
}

/* The share of a day in "T06:30", " 6:30:00 PM" or "", or NaN. A zone may follow, and is ignored.
 */
static double time_of_day(const char *text) {
  text += strspn(text, " T,");
  if (!*text)
    return 0;
  double parts[3] = {0};
  int count = 0;
  for (const char *end; count < 3 && (end = text_scan_number(text, &parts[count])) != text; count++)
    text = end + (*end == ':');
  text += strspn(text, " ");
  if (strcasecmp(text, "am") == 0 || strcasecmp(text, "pm") == 0)
    parts[0] = fmod(parts[0], 12) + (tolower((unsigned char)*text) == 'p' ? 12 : 0);
  else if (*text && !strchr("ZU+-", *text))
    return NAN;
  const bool is_time =
      count >= 2 && parts[0] >= 0 && parts[0] <= 24 && parts[1] >= 0 && parts[1] < 60;
  return is_time
             ? (parts[0] + (parts[1] + (parts[2] >= 0 && parts[2] < 61 ? parts[2] : 0) / 60) / 60) /
                   24
             : NAN;
}

double calendar_parse(const char *text, date_order order) {
  int fields[3] = {0}, count = 0, named = -1;
  const bool is_compact = strspn(text, "0123456789") == 8;
  const bool has_dots = text[strspn(text, "0123456789")] == '.';
  for (; count < (is_compact ? 1 : 3) && *text; count++) {
    const size_t digits = strspn(text, "0123456789");
    if (digits == 0 && named < 0 && month_named(text)) {
      fields[named = count] = month_named(text);
      while (isalpha((unsigned char)*text))
        text++;
    } else if (digits == 0 || digits > 8) {
      return NAN;
    } else {
      fields[count] = (int)strtol(text, NULL, 10);
      text += digits;
    }
    text += count < 2 ? strspn(text, " ./-,") : 0;
  }
  const int a = fields[0], b = fields[1], c = fields[2];
  double day = NAN;
  if (is_compact)
    day = calendar_day(a / 10000, a / 100 % 100, a % 100);
  else if (count == 2) /* a month stands for its middle */
    day = a > 31 ? calendar_day(a, b, 15) : calendar_day(b, a, 15);
  else if (a > 31)
    day = calendar_day(a, b, c);
  else if (named == 0 || (named < 0 && order == DATE_MONTH_FIRST))
    day = calendar_day(c, a, b);
  else if (named == 1 || order == DATE_DAY_FIRST || has_dots)
    day = calendar_day(c, b, a);
  return day + time_of_day(text);
}

const char *calendar_text(arena *memory, double day) {
  const time_t seconds = 60 * (time_t)round((day + DAYS_FROM_1970) * SECONDS_PER_DAY / 60);
  struct tm date = {0};
  gmtime_r(&seconds, &date);
  const char *plain =
      text_format(memory, "%04d-%02d-%02d", date.tm_year + 1900, date.tm_mon + 1, date.tm_mday);
  return date.tm_hour || date.tm_min
             ? text_format(memory, "%s %02d:%02d", plain, date.tm_hour, date.tm_min)
             : plain;
}

double calendar_decimal_year(double day) {
  return 2000 + day / DAYS_PER_YEAR;
}
