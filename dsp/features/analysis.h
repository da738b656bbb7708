/* What is known about one source. Each stage runs once a hop, and only while something needs it. */
#pragma once

#include "base/mono_mix.h"
#include "pitch/tracker.h"
#include "spectral/spectrum.h"

typedef enum { NEEDS_POWER = 1, NEEDS_PITCH = 2, NEEDS_SPECTRUM = 4 } Needs;

enum { ANALYSIS_DETECTOR, ANALYSIS_MIN_PITCH, ANALYSIS_MAX_PITCH, ANALYSIS_PARAM_COUNT };
extern const DescantParam ANALYSIS_PARAMS[ANALYSIS_PARAM_COUNT];

typedef struct {
  Clock clock;
  unsigned needs;
  MonoMix mix;
  History history;
  const float *power_window;
  float *weighted;
  int power_frames;

  float power; /* mean square */
  PitchTracker tracker;
  Spectrum spectrum;
} Analysis;

Analysis analysis_create(Arena *arena, Clock clock);
void analysis_configure(Analysis *analysis, const float settings[ANALYSIS_PARAM_COUNT]);
/* Takes a span, and runs the needed stages if it completes the hop. */
void analysis_hear(Analysis *analysis, Stereo sound, Span span);
