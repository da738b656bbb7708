/* Follows the pitch of one voice, from past samples only. */
#pragma once

#include "base/band_pass.h"
#include "pitch/detector.h"
#include "pitch/path.h"
#include "pitch/pitch.h"

typedef struct {
  PitchInput input;
  BandPass filter;
  float *scratch;
  void *detector_states[DETECTOR_COUNT];
  int detector;
  PitchPath path;
  float loudest_db, slope_lag;
  Pitch pitch;
} PitchTracker;

PitchTracker pitch_tracker_create(Arena *arena, Clock clock);
/* Call before the first hop, and whenever a setting changes. */
void pitch_tracker_configure(PitchTracker *tracker, int detector, float min_hz, float max_hz);
/* Takes one whole hop and updates `pitch`. */
void pitch_tracker_hear(PitchTracker *tracker, const float *hop);
