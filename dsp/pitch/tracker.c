#include "pitch/tracker.h"

#include "base/kernels.h"

/* The band keeps the harmonics that are strong and regular, and leaves out breath above and rumble below. */
static const float BAND_TOP_HZ = 2500;
static const float BAND_TOP_PER_MAX_PITCH = 1.3F;
static const float BAND_BOTTOM_PER_MIN_PITCH = 0.7F;
/* The group delay of a fourth-order Butterworth low-pass, in periods of its corner. */
static const float FILTER_DELAY_PERIODS = 0.42F;

/* Levels count only against the loudest of late, so no gain has to be set. An overload counts as full scale.
 */
static const float LEVEL_SECONDS = 0.015F;
static const float FORGET_DB_PER_SECOND = 3;
static const float FULL_SCALE_DB = -6;
static const float SILENT_DB = -110;

static const float SLOPE_SECONDS = 0.005F;
/* In octaves a second: the quickest slide of a voice, and what can only be a jump between two candidates. */
static const float STEEPEST_SLOPE = 8;
static const float JUMP_SLOPE = 40;

PitchTracker pitch_tracker_create(Arena *arena, Clock clock) {
  PitchTracker tracker = {.input.clock = clock,
                          .path.hop_seconds = clock.hop_seconds,
                          .loudest_db = SILENT_DB,
                          .slope_lag = clock_lag(clock, SLOPE_SECONDS)};
  tracker.input.band = history_create(arena, (int)(3 * clock.rate / LOWEST_PITCH_HZ));
  tracker.input.coarse = history_create(arena, (int)(3 * coarse_rate_limit(clock) / LOWEST_PITCH_HZ));
  tracker.scratch = arena_floats(arena, clock.hop);
  for (int i = 0; i < DETECTOR_COUNT; ++i)
    tracker.detector_states[i] = detector_at(i)->create(arena, clock);
  return tracker;
}

void pitch_tracker_configure(PitchTracker *tracker, int detector, float min_hz, float max_hz) {
  PitchInput *input = &tracker->input;
  const float rate = input->clock.rate;
  tracker->detector = detector;
  input->max_hz = min_f(max_f(max_hz, min_hz), 0.3F * rate);
  input->min_hz = min_f(min_hz, input->max_hz);
  input->decimation = decimation_for(input->clock, input->max_hz);
  const float top_hz = max_f(BAND_TOP_HZ, BAND_TOP_PER_MAX_PITCH * input->max_hz);
  input->filter_seconds = FILTER_DELAY_PERIODS / top_hz;
  band_pass_tune(&tracker->filter, BAND_BOTTOM_PER_MIN_PITCH * input->min_hz, top_hz, rate);
}

static void prepare(PitchTracker *tracker, const float *hop) {
  PitchInput *input = &tracker->input;
  float *samples = tracker->scratch;
  const int frames = input->clock.hop;
  const int first = input->decimation - 1 - (int)(input->band.now % input->decimation);
  band_pass_run(&tracker->filter, hop, samples, frames);
  history_write(&input->band, samples, frames);
  int kept = 0;
  for (int i = first; i < frames; i += input->decimation)
    samples[kept++] = samples[i];
  history_write(&input->coarse, samples, kept);
}

static float measure_level_db(const PitchInput *input) {
  const int frames = clock_frames(input->clock, LEVEL_SECONDS) / input->decimation;
  const float *recent = history_last(&input->coarse, frames);
  return power_to_db(kernel_dot(recent, recent, frames) / (float)frames);
}

static float slope_to(const PitchTracker *tracker, float hz) {
  if (tracker->pitch.hz == 0)
    return 0;
  const float slope = log2f(hz / tracker->pitch.hz) / tracker->input.clock.hop_seconds;
  if (fabsf(slope) > JUMP_SLOPE)
    return 0;
  return flush_tiny(
      lerp(tracker->pitch.slope, clamp_f(slope, -STEEPEST_SLOPE, STEEPEST_SLOPE), tracker->slope_lag));
}

void pitch_tracker_hear(PitchTracker *tracker, const float *hop) {
  PitchInput *input = &tracker->input;
  const Detector *detector = detector_at(tracker->detector);
  void *state = tracker->detector_states[tracker->detector];
  prepare(tracker, hop);

  const float level_db = measure_level_db(input);
  const float remembered_db = tracker->loudest_db - FORGET_DB_PER_SECOND * input->clock.hop_seconds;
  tracker->loudest_db = min_f(max_f(level_db, remembered_db), FULL_SCALE_DB);

  PitchCandidates candidates = {0};
  if (level_db > SILENT_DB)
    detector->propose(state, input, &candidates);
  const PitchChoice choice = pitch_path_choose(&tracker->path, &candidates, tracker->loudest_db - level_db);

  Pitch pitch = {.voiciness = choice.best.strength, .age = tracker->pitch.age};
  if (choice.voiced) {
    const RefinedPitch refined = detector->refine(state, input, choice.best);
    pitch.hz = refined.hz;
    pitch.age = refined.age;
    pitch.slope = slope_to(tracker, refined.hz);
  }
  input->last_hz = pitch.hz;
  tracker->pitch = pitch;
}
