/* How much each period of a voice differs from the one before, in length and in height, from crest to crest.
 */
#pragma once

#include "base/history.h"

typedef struct {
  int count;    /* crests so far in this note */
  double crest; /* the time of the last, in frames */
  float period, height;
  float jitter, shimmer; /* as shares of the mean; 0 when unvoiced */
} Cycles;

/* Once a hop. `band` must hold two periods. */
void cycles_hear(Cycles *cycles, const History *band, float pitch_hz, float rate);
