#include "features/feature.h"

static float measure(const Analysis *analysis) {
  return analysis->tremolo.depth;
}

const Feature FEATURE_TREMOLO_DEPTH = {
    .meter = {{"tremoloDepth", "Tremolo depth", "From its crest to its trough; 0 without one."},
              .unit = "dB",
              .min = 0,
              .max = 24,
              .attribute = "loudness"},
    .needs = NEEDS_TREMOLO,
    .measure = measure,
};
