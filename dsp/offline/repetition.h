/* Where a wave next repeats, looked for near a period that is roughly known. */
#pragma once

#include "offline/work.h"

typedef struct {
  Clip sound;
  float *here, *there; /* `here` is left holding the period around the place */
} Repeater;

typedef struct {
  float lag;      /* in frames, with the sign of the direction */
  float likeness; /* from -1 to 1 */
} Repetition;

Repeater repeater_create(Work *work, Clip sound);
/* `search` is the share of the period by which the lag may differ from it. */
Repetition repetition_near(const Repeater *repeater, int64_t place, float period, int direction,
                           float search);

/* The live tracker joins a note late and leaves it early. This carries each one out to both sides, for as
 * long as the wave goes on repeating. */
void repetition_widen_notes(Work *work, Clip sound, float *pitch, int rows);
