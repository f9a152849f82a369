/* The limits of a process's control groups, of version 1 or 2. `process` is its folder, such as
 * /proc/self. Each is the tightest of the group and those above it, or infinity. */
#pragma once

double control_group_cores(const char *process);
double control_group_memory(const char *process); /* bytes */
