/* From libgomp, which CHOLMOD links. Each setting belongs to the calling thread. */
#pragma once

int omp_get_max_active_levels(void);
void omp_set_max_active_levels(int levels);
int omp_get_max_threads(void);
void omp_set_num_threads(int count);
