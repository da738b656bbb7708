/* Tempo and beat. The period is where the onset strength best repeats, at one to four times a lag; the phase
 * is where a comb of that period best catches the last few accents. */
#pragma once

#include "base/history.h"
#include "features/stages/onsets.h"

typedef struct {
  float frame_seconds;
  History strength, accent;
  int lags;
  float *correlation; /* [i] is that at lag `lags` - 1 - i */
  float strongest_accent, mean, last[2];
  int onsets;
  float period; /* in frames; 0 while there is no beat */
  float phase;  /* 0 to 1, at the newest frame */
  float astray; /* seconds for which the accents have lain elsewhere */
} Rhythm;

Rhythm rhythm_create(Arena *arena, float frame_seconds);
/* Once a frame. */
void rhythm_hear(Rhythm *rhythm, const Onsets *onsets);
