/* Turns a sound into evidence for the key finder: one voice by the notes that it sings, since its harmonics
 * would pass for a major chord, and an instrument by its pitch classes. */
#pragma once

#include "features/stages/chroma.h"
#include "music/contour.h"
#include "music/key_finder.h"

typedef struct {
  KeyFinder finder;
  Vibrato vibrato;
  float note, note_seconds; /* that is being sung, and for how long */
  float polyphony;          /* the recent share of frames with notes that were not one voice */
} KeyStage;

/* Once a frame. */
void key_stage_hear(KeyStage *stage, VoiceSample voice, const Chroma *chroma, float frame_seconds);
