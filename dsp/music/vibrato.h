/* Recognises vibrato in a pitch curve by its turning points. */
#pragma once

#include "base/turns.h"

typedef struct {
  Turns turns;
  float swing; /* semitones of the last one, if it took as long as a vibrato's does */

  bool swinging;
  float lasted; /* seconds of swinging */
  float centre; /* of the last swing, while swinging */
  /* Its last regular turn, from the third on: the semitones from the centre, the seconds since, and those of
   * the swing to it. */
  float crest, since_crest, half_cycle;
  float depth; /* semitones, peak; it outlasts the note, since a singer's vibrato comes back */
} Vibrato;

/* Forgets the curve, but not the depth. */
void vibrato_restart(Vibrato *vibrato, float pitch);
void vibrato_hear(Vibrato *vibrato, float pitch, float seconds);
/* Whether it was regular within the last cycle. */
bool vibrato_is_foreseen(const Vibrato *vibrato);
/* If so, the semitones from the centre at which it should now be. */
float vibrato_expected(const Vibrato *vibrato);
