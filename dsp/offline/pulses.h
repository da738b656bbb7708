/* Marks through a whole recording, one for each period where it has a pitch and evenly spaced where it has
 * none, and the grains around them: pitch-synchronous overlap-add, after Moulines and Charpentier. */
#pragma once

#include "offline/survey.h"

typedef struct {
  double time; /* in frames */
  bool pitched;
} Mark;

typedef struct {
  const Recording *recording;
  Mark *marks; /* from before its start to after its end */
  int count;
  float *scratch;
} Pulses;

typedef struct {
  double from, to;     /* its middle, in the recording and in the output */
  float before, after; /* how far it reaches */
  float gain;
} PulseGrain;

/* The survey needs the pitch. */
Pulses pulses_find(Work *work, const Recording *recording, const Survey *survey);
/* The mark nearest to a frame, but never the first or the last. */
const Mark *pulses_nearest(const Pulses *pulses, double frame);
/* A grain reaches no further than the marks on both sides of its own. */
void pulses_lay(const Pulses *pulses, PulseGrain grain, const Recording *output);
