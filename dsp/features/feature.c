#include "features/feature.h"

#define POINT_TO(name) &(name),
static const Feature *const REGISTRY[] = {FEATURES(POINT_TO)};

const Feature *feature_at(int index) {
  return index >= 0 && index < FEATURE_COUNT ? REGISTRY[index] : NULL;
}

float *axis_bins_create(Arena *arena, const Spectrum *spectrum) {
  float *bins = arena_floats(arena, AXIS_BANDS + 1);
  for (int band = 0; bins && band <= AXIS_BANDS; ++band)
    bins[band] = axis_hz((float)band) / spectrum->bin_hz;
  return bins;
}
