#include "features/feature.h"

static float measure(const Analysis *analysis) {
  return analysis->frame_hz > 0 ? analysis->shape.centroid_hz / analysis->frame_hz : 0;
}

const Feature FEATURE_RICHNESS = {
    .meter = {{"richness", "Richness", "The centroid in multiples of the pitch; 0 when unvoiced."},
              .min = 1,
              .max = 20,
              .attribute = "timbre"},
    .needs = NEEDS_SHAPE | NEEDS_PITCH,
    .held = true,
    .measure = measure,
};
