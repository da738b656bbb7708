/* Chooses, for each short unit of one recording, the moment of a library that is most like it and best goes
 * on from the one before (DAFX, section 9.4.7). */
#pragma once

#include "offline/survey.h"

typedef struct {
  float pitch, envelope, continuity;
} UnitWeights;

typedef struct {
  const Survey *survey; /* with the pitch and the envelope */
  const float *power;   /* at every hop */
} Described;

/* Unit `i` is around the input's envelope `i * length`. Returns the library's envelope for each. */
int *units_choose(Work *work, Described input, Described library, int length, int count,
                  UnitWeights (*weights_at)(const Work *work, double frame));
