/* Which note a singer means, as a probability density over pitch. A mixture density network (Bishop, 1994),
 * fitted on labelled singing, reads the recent contour, so it sees a scoop, a slide or a vibrato for what it
 * is. It knows nothing of the key. */
#pragma once

#include "music/contour.h"

enum { NOTE_GUESSES = 3 };

typedef struct {
  float weight; /* those of an estimate sum to 1 */
  float note;   /* a fractional MIDI note */
  float spread; /* semitones: the scale of a logistic distribution */
} NoteGuess;

typedef struct {
  NoteGuess guesses[NOTE_GUESSES];
  float onset; /* the probability that the note began within the last 70 ms */
} NoteEstimate;

/* After a voiced hop. */
NoteEstimate note_model_estimate(const Contour *contour);
/* The guess with the highest peak. */
NoteGuess note_estimate_peak(const NoteEstimate *estimate);
