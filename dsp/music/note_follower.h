/* Decides which note a singer means, from a pitch that scoops, wavers and sits off the grid.
 *
 * Three rules move the note. A leap, further than the singer's vibrato reaches, moves it at once to the
 * nearest note of the scale. So does a step that keeps a regular vibrato from swinging back. Anything subtler
 * has to last: a pitch that settles nearer to another note moves it there, even to one outside the scale. */
#pragma once

#include "base/clock.h"
#include "music/scale.h"
#include "music/vibrato.h"

typedef struct {
  float step;  /* seconds between two calls */
  bool strict; /* it never leaves the scale */
  float note;
  float held, rest;   /* seconds on this note, and without a pitch */
  float phrase;       /* seconds of singing since a longer rest */
  float tuning;       /* semitones by which this singer tends to be sharp */
  float mean;         /* of the recent pitch on this note */
  float still, stay;  /* where the pitch is lingering, and for how many seconds */
  float last, stride; /* the pitch a hop ago, and its move on that hop */
  float jitter;       /* the usual change of that move */
  float leaping;      /* seconds out of reach of the note */
  Vibrato vibrato;
} NoteFollower;

NoteFollower note_follower_create(Clock clock);
/* Once a hop: `sung` is a fractional MIDI note. Returns the note meant. */
float note_follower_hear(NoteFollower *follower, const Scale *scale, float sung);
/* Once a hop while there is no pitch. */
void note_follower_rest(NoteFollower *follower);
