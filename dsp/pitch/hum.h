/* Learns the level of mains hum, which repeats as exactly as any note, so that the pauses have no pitch. */
#pragma once

#include "pitch/detector.h"

typedef struct {
  float singer_db;             /* the loudest singing so far */
  float seconds;               /* for which the sound has been like hum */
  float lowest_db, highest_db; /* in that time */
} Hum;

Hum hum_create(void);
/* Once a hop, with the likeliest pitch, voiced or not. */
void hum_learn(Hum *hum, float hz, float level_db, float loudest_db, float seconds);
/* Once a hop, before that: empties the candidates if the sound is the hum alone. */
void hum_screen(Hum *hum, PitchCandidates *candidates, float level_db);
