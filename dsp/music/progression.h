/* Chooses a chord for a sung note, and voices it. */
#pragma once

#include "music/chord_tables.h"
#include "music/style.h"
#include "music/voicing.h"

typedef enum { CHOOSE_FROM_TABLE, CHOOSE_BY_SUCCESSION, CHOOSE_BY_STYLE, CHOOSE_GIVEN } Choosing;

typedef struct {
  Choosing choosing;
  int tonic;
  bool minor;
  const ChordTable *table;
  const Style *style;
  float variety;
  Chord given;
  bool leads; /* otherwise the notes stand as in the table */
  VoicingStyle voicing;
} ProgressionSettings;

typedef struct {
  bool sounded;
  int sung;
  Chord chord;
  Voicing voicing;
  StyleBelief belief;
} Harmony;

typedef struct {
  Harmony past, present; /* the present chord follows the past one, and its lines lead from it */
  Random random;
} Progression;

/* Makes `present` the harmony of this note. */
void progression_choose(Progression *progression, const ProgressionSettings *settings, int sung);
/* The same chord, for changed settings. */
void progression_revoice(Progression *progression, const ProgressionSettings *settings);
