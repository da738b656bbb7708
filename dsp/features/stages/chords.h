/* Hears the chord that a guitar or a piano is playing. Low notes need a longer window than the other features
 * have, so it takes a spectrum of its own from a decimated copy. */
#pragma once

#include "base/band_pass.h"
#include "base/history.h"
#include "music/chord.h"
#include "spectral/peaks.h"

enum { HEARD_QUALITIES = 7, HEARD_CHORDS = 12 * HEARD_QUALITIES };

typedef struct {
  Clock clock;
  BandPass filter;
  float *scratch;
  int decimation, skipped;
  History history;
  Spectrum spectrum;
  Peaks peaks;
  float loudest;
  float templates[HEARD_QUALITIES][12];
  float costs[HEARD_CHORDS];
  bool tonal;       /* whether this frame has notes in it */
  float shares[12]; /* of each pitch class, if so; they sum to 1 */
  Chord chord;      /* the last one heard, which outlasts silence */
} Chords;

Chords chords_create(Arena *arena, Clock clock);
/* Every hop. */
void chords_take(Chords *chords, const float *hop);
/* Once a frame. */
void chords_find(Chords *chords, float frame_seconds);
