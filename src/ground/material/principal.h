/* The return of any model, with its tension cut-off. */
#pragma once

#include "ground/material/yield_surface.h"

/* From a trial elastic strain. */
void soil_return(const soil_constants *constants, const double strain[COMPONENTS],
                 soil_response *response);
