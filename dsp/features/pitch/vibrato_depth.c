#include "features/feature.h"

static float measure(const Analysis *analysis) {
  return analysis->vibrato.depth / 2;
}

const Feature FEATURE_VIBRATO_DEPTH = {
    .meter = {{"vibratoDepth", "Vibrato depth", "From its middle to its crest; 0 without one."},
              .unit = "cents",
              .min = 0,
              .max = 150,
              .attribute = "pitch"},
    .needs = NEEDS_VIBRATO,
    .measure = measure,
};
