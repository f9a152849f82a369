#include "ground/material/yield_models.h"

#include "ground/material/drucker_prager.h"
#include "ground/material/mohr_coulomb.h"

const yield_surface *const yield_surfaces[YIELD_MODELS] = {
    [DRUCKER_PRAGER] = &drucker_prager,
    [DRUCKER_PRAGER_OUTER] = &drucker_prager_outer,
    [DRUCKER_PRAGER_INNER] = &drucker_prager_inner,
    [MOHR_COULOMB] = &mohr_coulomb,
};
