/* Voice leading: shares a chord among up to four lines around a singer, by trying every way in which they do
 * not cross and keeping the one that a harmony teacher would mark down least. */
#pragma once

#include "music/chord.h"

typedef enum { POSITION_AROUND, POSITION_ABOVE, POSITION_BELOW } Position;

typedef struct {
  int count;              /* 0 when there is nothing to lead from */
  int notes[CHORD_TONES]; /* the lowest first */
  int sung;
} Voicing;

typedef struct {
  int count;
  bool open;
  Position position;
} VoicingStyle;

Voicing voicing_lead(const Voicing *last, Chord chord, int sung, VoicingStyle style);
