#include "features/feature.h"

static float measure(const Analysis *analysis) {
  /* Keeps the ratio from jumping about in near-silence (DAFX, equation 9.48). */
  const float guard = 1e-4F;
  const Spectrum *spectrum = &analysis->spectrum;
  float moment = 0;
  float sum = 0;
  for (int k = 0; k < spectrum->bin_count; ++k) {
    moment += (float)k * spectrum->magnitude[k];
    sum += spectrum->magnitude[k];
  }
  return spectrum->bin_hz * moment / max_f(sum, guard);
}

const Feature FEATURE_CENTROID = {
    .meter = {{"centroid", "Brightness",
               "The centre of gravity of the magnitude spectrum; it sinks to 0 in silence."},
              .unit = "Hz",
              .min = 0,
              .max = 6000},
    .needs = NEEDS_SPECTRUM,
    .measure = measure,
    .age = spectrum_age,
};
