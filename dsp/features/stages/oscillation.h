/* The rate and depth of a vibrato or a tremolo, from the turning points of a pitch or a level. */
#pragma once

#include "base/turns.h"

typedef struct {
  float least_swing, widest_swing;
  float slowest_hz, fastest_hz;
} OscillationLimits;

typedef struct {
  bool sounding;
  Turns turns;
  Swing last;
  int alike;     /* swings in a row that were like the one before */
  float rate_hz; /* 0 while there is none */
  float depth;   /* from crest to trough */
} Oscillation;

void oscillation_hear(Oscillation *oscillation, OscillationLimits limits, bool sounding, float value,
                      float seconds);
