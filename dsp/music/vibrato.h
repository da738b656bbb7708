/* Recognises vibrato in a pitch curve by its turning points. */
#pragma once

#include "base/turns.h"

typedef struct {
  Turns turns;
  float swing; /* semitones of the last one, if it took as long as a vibrato's does */
  bool swinging;
  float lasted; /* seconds of swinging */
  float centre; /* of the last swing, while swinging */
  float depth;  /* semitones, peak; it outlasts the note, since a singer's vibrato comes back */
} Vibrato;

/* Forgets the curve, but not the depth. */
void vibrato_restart(Vibrato *vibrato, float pitch);
void vibrato_hear(Vibrato *vibrato, float pitch, float seconds);
