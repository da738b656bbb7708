#pragma once

#include "features/analysis.h"

typedef struct {
  DescantMeter meter;
  unsigned needs;
  float (*measure)(const Analysis *analysis);
  /* Seconds from the sound that the value describes to the newest sample. */
  float (*age)(const Analysis *analysis);
  /* Unvoiced sound has no such value and reads 0; a mapping keeps the last one instead. */
  bool pitched;
} Feature;

/* The registry. */
#define FEATURES(X)                                                                                          \
  X(FEATURE_RMS)                                                                                             \
  X(FEATURE_LEVEL)                                                                                           \
  X(FEATURE_PITCH)                                                                                           \
  X(FEATURE_NOTE)                                                                                            \
  X(FEATURE_VOICINESS)                                                                                       \
  X(FEATURE_VOICED)                                                                                          \
  X(FEATURE_CENTROID)

#define DECLARE_FEATURE(name) extern const Feature name;
FEATURES(DECLARE_FEATURE)

#define INDEX_FEATURE(name) name##_INDEX,
enum { FEATURES(INDEX_FEATURE) FEATURE_COUNT };

/* NULL outside the registry. */
const Feature *feature_at(int index);

/* The usual answers to `age`, one for each stage. */
float power_age(const Analysis *analysis);
float pitch_age(const Analysis *analysis);
float spectrum_age(const Analysis *analysis);
