/* Decides which note each harmony voice sings, in every mode of the harmonizer. */
#pragma once

#include "music/keyboard.h"
#include "music/note_follower.h"
#include "music/progression.h"

enum { ARRANGER_VOICES = 16 };

typedef enum {
  MODE_INTERVAL,
  MODE_SCALE,
  MODE_CHORDS,
  MODE_INTELLICHORD,
  MODE_LEARNED,
  MODE_FOLLOW,
  MODE_MIDI_CHORD,
  MODE_MIDI,
} Mode;

typedef struct {
  Mode mode;
  Scale scale;
  int voices;
  float semitones[ARRANGER_VOICES];
  int steps[ARRANGER_VOICES];
  ProgressionSettings progression; /* but for its choosing and its given chord */
  bool just, frozen, latches;
} Arrangement;

/* What the arranger hears on one hop. */
typedef struct {
  float sung;   /* a fractional note, or 0 when unvoiced */
  bool changed; /* whether the arrangement has */
  Chord accompaniment;
  const Keyboard *keyboard;
} Cue;

typedef struct {
  bool sings;
  bool fixed; /* its note does not move with the singer's inflection */
  float note;
  float level;
} Part;

typedef struct {
  float hop_seconds;
  NoteFollower follower;
  Progression progression;
  ProgressionSettings chosen_with;
  float held, rest; /* seconds */
  bool has_note;
  bool arriving; /* on a note that the parts have not answered yet */
  float note;    /* that the singer means, or last meant */
  Chord chord;
  uint32_t keyboard_changes;
  int keys[ARRANGER_VOICES]; /* of each voice in mode midi, plus 1; 0 for none */
  Part parts[ARRANGER_VOICES];
} Arranger;

Arranger arranger_create(Clock clock, uint32_t seed);
/* Once a hop; updates `note`, `chord` and `parts`. */
void arranger_hear(Arranger *arranger, const Arrangement *arrangement, Cue cue);
