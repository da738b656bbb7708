/* Shifted voices, placed in time and space and mixed with the singer. Which pitches they sing is the caller's
 * matter. */
#pragma once

#include "base/drifting_delay.h"
#include "base/echo.h"
#include "base/headroom.h"
#include "base/mono_mix.h"
#include "shift/shifter.h"

/* The most that a voice may be late by, apart from its echo; and how long a choir without echoes rings on. */
#define CHOIR_LATEST_SECONDS 0.04F
#define CHOIR_TAIL_SECONDS 0.3F
/* More than the hops by which a voice can be late. */
enum { CHOIR_MEMORY_HOPS = 24 };

typedef struct {
  ShiftControl shift;
  float level;   /* before its echo */
  float gain[2]; /* left and right, after it */
  float late_seconds;
  float echo_seconds, feedback;
} ChoirPart;

typedef struct {
  bool active;    /* it is being shifted */
  bool sounding;  /* that, or its echo rings */
  float presence; /* fades the voice in and out as it joins and leaves */
  float level;
  Ramp intake, unpitched, gain[2];
  DriftingDelay delay;
  Echo echo;
} ChoirVoice;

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
  int voice_count;
  ChoirVoice voices[MOST_VOICES];
} Choir;

Choir choir_create(Arena *arena, Clock clock, const Shifter *shifter, int voice_count);
/* At the start of each hop. A part that is no longer active must keep its values while its voice sounds. */
void choir_tick(Choir *choir, const Pitch *pitch, const ChoirPart parts[MOST_VOICES], float dry);
void choir_process(Choir *choir, Stereo sound, Span span);
