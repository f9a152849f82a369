/* Locks between processes, on one machine or on many that share a folder. Each is a hidden file
 * that is open for writing, as NFS requires, and that its last holder removes. */
#pragma once

#include "base/text.h"

/* Waits for the folder, and holds it until the arena is freed. On a file system without locks it
 * holds nothing, and says so in `is_held`. */
talik_status folder_lock(arena *memory, const char *folder, bool *is_held, talik_error *error);

typedef enum { CLAIM_HELD, CLAIM_REFUSED, CLAIM_WITHOUT_LOCKS } claim_outcome;

/* Shares the folder, until the arena is freed, with other processes that give the same `purpose`.
 * It is refused while any process with another one holds it. */
talik_status folder_claim(arena *memory, const char *folder, uint64_t purpose,
                          claim_outcome *outcome, talik_error *error);
