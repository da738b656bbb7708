/* Recognises vibrato in a pitch curve by its turning points. */
#pragma once

#include <stdbool.h>

typedef struct {
  float direction;      /* 1 while rising, -1 while falling */
  float extreme, since; /* the furthest pitch in that direction, and the seconds from the last turn to it */
  float elapsed;        /* seconds since the last turn */
  float turn, swing;    /* the last turn's pitch, and the semitones that led to it */
  bool swinging;
  float lasted; /* seconds of swinging */
  float centre; /* of the last swing, while swinging */
  float depth;  /* semitones, peak; it outlasts the note, since a singer's vibrato comes back */
} Vibrato;

/* Forgets the curve, but not the depth. */
void vibrato_restart(Vibrato *vibrato, float pitch);
void vibrato_hear(Vibrato *vibrato, float pitch, float seconds);
