/* The cores and the memory that this process may use, also in a container or a batch job. */
#pragma once

#include "base/error.h"

/* The lesser of the affinity mask and the control group's quota, rounded up. */
int available_cores(void);

/* The bytes that this process can still take: by the machine's memory, the control group's limit
 * and its own. Other processes are not counted. */
double available_memory(void);

/* The lesser of `ulimit -v` and `ulimit -d` in bytes, or infinity. */
double address_limit(void);

/* Whether that many bytes could be mapped now. */
bool has_address_room(size_t bytes);

/* If the process has such a limit, writes a remedy that names it, and returns true. */
bool memory_limit_advice(talik_error *advice);
