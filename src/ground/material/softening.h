/* Soil that loses strength as it shears, in a band of a set width.
 *
 * κ = ∫ √2 ‖dev dε_p‖ is the plastic engineering shear strain, and κ̄ its average over the length ℓ:
 *
 *   κ̄ − ℓ² ∇²κ̄ = κ,   κ̂ = 2 κ̄ − κ.
 *
 * c and tan φ fall linearly with κ̂ from the peak, and stay at the residual from κ̂ = κr on. A point
 * that shears more than its neighbours thus hardens, which spreads the band and makes the return
 * unique. */
#pragma once

#include "ground/material/soil.h"
#include "ground/material/soil_step.h"

/* A layer in simple shear has κ = κ̂ (1 + √2 cos(y/ℓ)) across its band. So the band is 3π/2 ℓ wide,
 * and its slip is (3π/2 + 2) ℓ κ̂. */
double softening_length(double band_width);

/* The width of such a band, over its (∫κ)² / ∫κ². */
double softening_profile_ratio(void);

typedef struct {
  soil_constants peak;
  double cohesion, friction;           /* c and tan φ at the peak */
  double cohesion_loss, friction_loss; /* down to the residual */
  double dilation;                     /* tan ψ, or INFINITY for associated flow */
  double tension;                      /* INFINITY without a cut-off */
  bool keeps_tension;
  double per_shear; /* 1 / κr, or 0 for soil without a band */
} softening_law;

softening_law softening_law_of(const soil *ground);

typedef struct {
  soil_response soil; /* its tangent is at a fixed κ̄ */
  double lost_share;  /* κ̂ / κr, and at most 1 */
  /* The rest is set only if the point yields. */
  double stress_by_average[COMPONENTS]; /* ∂σ/∂κ̄ */
  double shear_by_strain[COMPONENTS];   /* ∂κ/∂ε */
  double shear_by_average;              /* ∂κ/∂κ̄ */
  /* Symmetric and never indefinite: the tangent if the yield surface were normal to the flow. */
  double convex_tangent[COMPONENTS][COMPONENTS];
} softening_response;

/* As soil_step, at a given κ̄, and with both strengths divided as in soil_reduced. */
void softening_step(const softening_law *law, double divisor, const soil_state *start,
                    const double strain[COMPONENTS], double average, soil_state *end,
                    softening_response *response);
