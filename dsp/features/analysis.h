/* The work that features share, for one source. Each stage runs only while something needs it.
 *
 * The spectrum is taken once a frame of four hops. What is made from it takes its turn on the hops that
 * follow, so that no block carries all the work. */
#pragma once

#include "base/mono_mix.h"
#include "features/stages/chroma.h"
#include "features/stages/cycles.h"
#include "features/stages/formants.h"
#include "features/stages/key.h"
#include "features/stages/onsets.h"
#include "features/stages/oscillation.h"
#include "features/stages/rhythm.h"
#include "features/stages/shape.h"
#include "music/chord_follower.h"
#include "pitch/tracker.h"
#include "spectral/partials.h"

typedef enum {
  NEEDS_SOUND = 1 << 0, /* the hop and its history, which every other stage needs too */
  NEEDS_POWER = 1 << 1,
  NEEDS_PITCH = 1 << 2,
  NEEDS_TREMOLO = 1 << 3,
  NEEDS_VIBRATO = 1 << 4,
  NEEDS_CYCLES = 1 << 5,
  NEEDS_SPECTRUM = 1 << 6,
  NEEDS_ONSETS = 1 << 7,
  NEEDS_SHAPE = 1 << 8,
  NEEDS_PEAKS = 1 << 9,
  NEEDS_RHYTHM = 1 << 10,
  NEEDS_PARTIALS = 1 << 11,
  NEEDS_FORMANTS = 1 << 12,
  NEEDS_CHROMA = 1 << 13,
  NEEDS_KEY = 1 << 14,
  NEEDS_CHORDS = 1 << 15,
} Needs;

enum { HOPS_PER_FRAME = 4 };
typedef enum { EVERY_HOP, FIRST_TURN, SECOND_TURN, THIRD_TURN, FOURTH_TURN } Turn;

/* More than the hops in half a window. */
enum { PITCH_MEMORY_HOPS = 16 };

typedef struct {
  Clock clock;
  unsigned needs;
  Turn turn; /* of the hop that has just ended */
  MonoMix mix;
  History history;

  float *power_window, *weighted;
  int power_frames;
  float power; /* mean square */

  PitchTracker tracker;
  float past_hz[PITCH_MEMORY_HOPS]; /* the newest first */
  float frame_hz;                   /* the pitch in the middle of the spectrum's window */
  Oscillation tremolo, vibrato;
  Cycles cycles;

  Spectrum spectrum;
  Onsets onsets;
  Shape shape;
  Peaks peaks;
  Rhythm rhythm;
  Partials partials;
  Formants formants;
  Chroma chroma;
  KeyStage key;
  ChordFollower chords;
} Analysis;

Analysis analysis_create(Arena *arena, Clock clock);
/* Adds the stages that the given ones rest on. */
unsigned analysis_all_needs(unsigned needs);
/* Between two hops only. */
void analysis_need(Analysis *analysis, unsigned needs, bool midway);
/* The turn by which all of these stages have run. */
Turn analysis_turn_of(unsigned needs);
/* Runs the needed stages on the hop that `mix` has just completed. */
void analysis_run(Analysis *analysis);

static inline VoiceSample voice_sample_of(const Pitch *pitch) {
  return (VoiceSample){pitch->hz > 0 ? hz_to_note(pitch_ahead_hz(pitch), 440) : 0, pitch->voiciness,
                       pitch->level_db};
}

static inline float frame_seconds(Clock clock) {
  return HOPS_PER_FRAME * clock.hop_seconds;
}

static inline float half_window_seconds(const Analysis *analysis) {
  return (float)analysis->spectrum.frames / (2 * analysis->clock.rate);
}
