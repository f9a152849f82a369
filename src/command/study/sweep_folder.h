/* A sweep's folder: who may write to it, and what must not be overwritten there. */
#pragma once

#include "command/study/sweep_points.h"

/* Creates the folder and holds it for this sweep and its shards, until the arena is freed. */
talik_status sweep_take_folder(sweep *study, uint64_t case_hash, talik_error *error);

/* Refuses if the file is one that the sweep writes at its end. */
talik_status sweep_spare_input(const sweep *study, const char *input, talik_error *error);
