#include "features/feature.h"

#define POINT_TO(name) &(name),
static const Feature *const REGISTRY[] = {FEATURES(POINT_TO)};

const Feature *feature_at(int index) {
  return index >= 0 && index < FEATURE_COUNT ? REGISTRY[index] : NULL;
}

float power_age(const Analysis *analysis) {
  return (float)analysis->power_frames / (2 * analysis->clock.rate);
}
float pitch_age(const Analysis *analysis) {
  return analysis->tracker.pitch.age;
}
float spectrum_age(const Analysis *analysis) {
  return analysis->spectrum.age;
}
