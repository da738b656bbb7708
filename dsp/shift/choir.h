/* Shifted voices, placed in time and space and mixed with the singer. Which pitches they sing is the caller's
 * matter. */
#pragma once

#include "base/drifting_delay.h"
#include "base/headroom.h"
#include "base/mono_mix.h"
#include "shift/shifter.h"

typedef struct {
  ShiftControl shift;
  float gain[2]; /* left and right */
  float late_seconds;
} ChoirPart;

typedef struct {
  bool active;
  float presence; /* fades the voice in and out as it joins and leaves */
  Ramp gain[2];
  DriftingDelay delay;
} ChoirVoice;

/* More than the hops by which a voice can be late. */
enum { CHOIR_MEMORY_HOPS = 24 };

typedef struct {
  Clock clock;
  const Shifter *shifter;
  void *shifter_state;
  MonoMix mix;
  Stereo wet;
  float *scratch;
  Headroom headroom;
  bool started;
  float
      past_pitched[CHOIR_MEMORY_HOPS]; /* the share of the input that the voices carried; the newest first */
  Ramp dry, unpitched[2];
  ChoirVoice voices[MOST_VOICES];
} Choir;

Choir choir_create(Arena *arena, Clock clock, const Shifter *shifter, float latest_seconds);
/* At the start of each hop. A part that is no longer active must keep its values while its voice fades. */
void choir_tick(Choir *choir, const Pitch *pitch, const ChoirPart parts[MOST_VOICES], float dry);
void choir_process(Choir *choir, Stereo sound, Span span);
