/* Follows the pitch of one voice, from past samples only. All detectors share what comes before and after
 * them here. */
#pragma once

#include "base/band_pass.h"
#include "pitch/hum.h"
#include "pitch/path.h"
#include "pitch/pitch.h"
#include "pitch/settings.h"
#include "pitch/steadier.h"

typedef struct {
  PitchInput input;
  BandPass filter;
  float last_kept[2];
  Workspace workspace;
  const Detector *detector;
  PitchPath path;
  Hum hum;
  Steadier steadier;
  float threshold_db, loudest_db;
  float noise, noise_lag;
  /* For a whole recording: the pitch of each hop still to come, which overrules the tracker's own. */
  const float *given_hz;
  int given_count;
  Pitch pitch;
} PitchTracker;

PitchTracker pitch_tracker_create(Arena *arena, Clock clock);
/* Call before the first hop, and whenever a setting changes. */
void pitch_tracker_configure(PitchTracker *tracker, const float settings[PITCH_SETTING_COUNT]);
/* Forgets the last sound, after a time of not hearing. */
void pitch_tracker_restart(PitchTracker *tracker);
/* Takes one whole hop and updates `pitch`. */
void pitch_tracker_hear(PitchTracker *tracker, const float *hop);
