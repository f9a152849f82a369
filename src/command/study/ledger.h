/* What each shard of a sweep has found, a line for a point, in the hidden folder `.shards`. From
 * these a shard writes the whole summary without checking and opening the others' results. A line
 * counts only while its result and the files that it was made from are unchanged. */
#pragma once

#include "command/study/sweep_points.h"

typedef struct ledger ledger;

/* Starts this shard's ledger afresh. `case_hash` stands for the case's own text. */
talik_status ledger_open(sweep *study, uint64_t case_hash, ledger **opened, talik_error *error);

/* `inputs` names the files that the point was made from, one on each line. NULL if not known. */
talik_status ledger_add(ledger *book, int point, const char *inputs);

/* Settles what it can of the other shards' points, and lists those that must be checked. */
talik_status ledger_gather(ledger *book, int **unsettled, int *count);
