#include "features/feature.h"

static float measure(const Analysis *analysis) {
  return analysis->vibrato.rate_hz;
}

const Feature FEATURE_VIBRATO_RATE = {
    .meter = {{"vibratoRate", "Vibrato rate",
               "Of a regular swing of the pitch, from 3 to 12 Hz; 0 without one."},
              .unit = "Hz",
              .min = 0,
              .max = 10,
              .attribute = "pitch"},
    .needs = NEEDS_VIBRATO,
    .measure = measure,
};
