#include "base/control_group.h"

#include "base/error.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_LINE = 2 * PATH_MAX };

static FILE *open_in(const char *folder, const char *name) {
  char path[PATH_MAX];
  return snprintf(path, sizeof path, "%s/%s", folder, name) < PATH_MAX ? fopen(path, "re") : NULL;
}

/* The first or second word of a file. "max", -1 and a missing file all mean no limit. */
static double limit_in(const char *folder, const char *name, bool second) {
  char line[64] = "";
  double limit = 0;
  FILE *file = open_in(folder, name);
  if (!file)
    return INFINITY;
  if (fgets(line, sizeof line, file))
    limit = (double)strtoll(line + (second ? strcspn(line, " ") : 0), NULL, 10);
  fclose(file);
  return limit > 0 ? limit : INFINITY;
}

static double cores_in(const char *folder, bool is_unified) {
  const double quota = limit_in(folder, is_unified ? "cpu.max" : "cpu.cfs_quota_us", false);
  if (isinf(quota))
    return quota;
  const double period = limit_in(folder, is_unified ? "cpu.max" : "cpu.cfs_period_us", is_unified);
  return isinf(period) ? INFINITY : quota / period;
}

static double memory_in(const char *folder, bool is_unified) {
  return limit_in(folder, is_unified ? "memory.max" : "memory.limit_in_bytes", false);
}

static bool is_listed(const char *name, const char *list) {
  for (const char *at = list; at; at = strchr(at, ',') ? strchr(at, ',') + 1 : NULL)
    if (strcspn(at, ",") == strlen(name) && strncmp(at, name, strlen(name)) == 0)
      return true;
  return false;
}

/* Lines are "ID:CONTROLLERS:GROUP". Version 2 lists no controllers, and has those that no line of
 * version 1 has. */
static bool find_group(const char *process, const char *controller, char group[PATH_MAX],
                       bool *is_unified) {
  char line[LONGEST_LINE];
  bool is_found = false;
  FILE *file = open_in(process, "cgroup");
  *is_unified = true;
  while (file && *is_unified && fgets(line, sizeof line, file)) {
    char *rest = line;
    strsep(&rest, ":");
    const char *controllers = strsep(&rest, ":");
    if (!rest || (*controllers && !is_listed(controller, controllers)))
      continue;
    *is_unified = !*controllers;
    is_found = snprintf(group, PATH_MAX, "%s", strsep(&rest, "\n")) < PATH_MAX;
  }
  if (file)
    fclose(file);
  return is_found;
}

/* A line is "ID PARENT DEVICE ROOT MOUNT ... - TYPE SOURCE OPTIONS", where ROOT is the group that
 * shows at MOUNT. Gives the group's folder and returns the length of MOUNT, or else 0. */
static size_t folder_of(char *line, const char *controller, const char *group, bool is_unified,
                        char folder[PATH_MAX]) {
  char *tail = strstr(line, " - ");
  const char *words[5], *kind[3];
  if (!tail)
    return 0;
  tail += strlen(" - ");
  for (int i = 0; i < COUNT_OF(kind); i++)
    kind[i] = strsep(&tail, " \n");
  for (int i = 0; i < COUNT_OF(words); i++)
    words[i] = strsep(&line, " ");
  if (!words[4] || !kind[2] || strcmp(kind[0], is_unified ? "cgroup2" : "cgroup") != 0 ||
      !(is_unified || is_listed(controller, kind[2])))
    return 0;
  const size_t hidden = strcmp(words[3], "/") == 0 ? 0 : strlen(words[3]);
  if (strncmp(group, words[3], hidden) != 0 || !strchr("/", group[hidden]))
    return 0;
  const char *below = strcmp(group, "/") == 0 ? "" : group + hidden;
  return snprintf(folder, PATH_MAX, "%s%s", words[4], below) < PATH_MAX ? strlen(words[4]) : 0;
}

static double tightest(const char *process, const char *controller,
                       double (*limit_at)(const char *folder, bool is_unified)) {
  char line[LONGEST_LINE], group[PATH_MAX], folder[PATH_MAX];
  bool is_unified;
  size_t top = 0;
  double limit = INFINITY;
  FILE *mounts =
      find_group(process, controller, group, &is_unified) ? open_in(process, "mountinfo") : NULL;
  if (!mounts)
    return limit;
  while (top == 0 && fgets(line, sizeof line, mounts))
    top = folder_of(line, controller, group, is_unified, folder);
  fclose(mounts);
  while (top > 0 && strlen(folder) >= top) {
    char *slash = strrchr(folder, '/');
    limit = fmin(limit, limit_at(folder, is_unified));
    *(slash ? slash : folder) = '\0';
  }
  return limit;
}

double control_group_cores(const char *process) {
  return tightest(process, "cpu", cores_in);
}

double control_group_memory(const char *process) {
  return tightest(process, "memory", memory_in);
}
