#include "offline/survey.h"

#include "base/kernels.h"
#include "offline/onset_place.h"
#include "offline/repetition.h"

/* Longer than any feature takes. */
static const float RUN_OUT_SECONDS = 0.15F;
/* From the start of a hit to its greatest accent. */
static const float ACCENT_LAG_SECONDS = 0.024F;

static const float CLOSEST_ONSETS_SECONDS = 0.03F;

static void add_onset(const Work *work, Survey *survey, int noticed, float *scratch) {
  const Onset onset = onset_place(work->clock, survey->mono, noticed, scratch);
  const int last = survey->onset_count > 0 ? survey->onsets[survey->onset_count - 1].frame : INT32_MIN;
  if (onset.frame - clock_frames(work->clock, CLOSEST_ONSETS_SECONDS) >= last &&
      onset.frame < survey->mono.frames)
    survey->onsets[survey->onset_count++] = onset;
}

/* A pitch heard on a hop describes the row that is `moments` from that hop. */
static void line_up_pitch(Survey *survey, const float *moments, const float *voiciness) {
  const float *heard = survey->heard_pitch;
  for (int row = 0, hop = 0; row < survey->rows; ++row) {
    while (hop + 2 < survey->heard_hops && (float)(hop + 1 - row) + moments[hop + 1] <= 0)
      ++hop;
    const float apart = max_f(1 + moments[hop + 1] - moments[hop], 1e-3F);
    const float share = clamp_f(((float)(row - hop) - moments[hop]) / apart, 0, 1);
    const int nearest = share < 0.5F ? hop : hop + 1;
    const bool glides = heard[hop] < 1.1F * heard[hop + 1] && heard[hop + 1] < 1.1F * heard[hop];
    survey->pitch[row] = glides ? lerp(heard[hop], heard[hop + 1], share) : heard[nearest];
    survey->voiciness[row] = voiciness[nearest];
  }
}

static Listener *listener_for(Work *work, unsigned parts) {
  Listener *listener = arena_take(work->arena, sizeof *listener);
  *listener = listener_create(work->arena, work->clock);
  pitch_tracker_configure(&listener->analysis.tracker, work->analysis);
  Wants wants = {.stages = (parts & SURVEY_PITCH ? NEEDS_PITCH : 0U) |
                           (parts & SURVEY_ONSETS ? NEEDS_ONSETS : 0U) |
                           (parts & SURVEY_RHYTHM ? NEEDS_RHYTHM : 0U)};
  wants.features[FEATURE_MFCC_INDEX] = parts & SURVEY_ENVELOPE;
  listener_want(listener, &wants, false);
  return listener;
}

static void note_slow_parts(Survey *survey, const Listener *listener, int hop) {
  const Analysis *analysis = &listener->analysis;
  const float hop_seconds = analysis->clock.hop_seconds;
  const int accent_row = hop - round_i(ACCENT_LAG_SECONDS / hop_seconds);
  if (accent_row >= 0 && accent_row < survey->rows) {
    survey->accent[accent_row] = analysis->onsets.accent;
    survey->beat_seconds[accent_row] = analysis->rhythm.period * analysis->rhythm.frame_seconds;
  }
  const int envelope = round_i((float)hop / HOPS_PER_FRAME -
                               half_window_seconds(analysis) / frame_seconds(analysis->clock) - 0.5F);
  if (analysis->turn == FOURTH_TURN && envelope >= 0 && envelope < survey->envelope_count)
    kernel_copy(survey->envelopes + envelope * ENVELOPE_SIZE,
                listener->readings[FEATURE_MFCC_INDEX].values + 1, ENVELOPE_SIZE);
}

Survey survey_of(Work *work, const Recording *recording, unsigned parts) {
  Arena *arena = work->arena;
  const Clock clock = work->clock;
  Survey survey = {.mono = recording_mono(work, recording), .rows = work_rows(work, recording)};
  if (!parts)
    return survey;
  survey.heard_hops = survey.rows + round_i(RUN_OUT_SECONDS / clock.hop_seconds);
  survey.envelope_count = parts & SURVEY_ENVELOPE ? survey.rows / HOPS_PER_FRAME + 1 : 0;
  survey.envelopes = arena_floats(arena, survey.envelope_count * ENVELOPE_SIZE);
  survey.onsets = arena_take(arena, sizeof(Onset) * (size_t)(survey.heard_hops / HOPS_PER_FRAME + 1));
  float *moments = NULL;
  float *voiciness = NULL;
  float **curves[] = {&survey.pitch,        &survey.voiciness, &survey.heard_pitch, &survey.accent,
                      &survey.beat_seconds, &moments,          &voiciness};
  for (int i = 0; i < COUNT_OF(curves); ++i)
    *curves[i] = arena_floats(arena, survey.heard_hops);
  float *scratch = arena_floats(arena, onset_place_size(clock));
  Listener *listener = listener_for(work, parts);
  const Analysis *analysis = &listener->analysis;
  const Stereo sound = stereo_create(arena, clock);

  work_phase(work, 0.6F);
  for (int hop = 0; hop < survey.heard_hops; ++hop) {
    recording_read(recording, (int64_t)hop * clock.hop, sound, clock.hop);
    listener_hear(listener, sound, (Span){0, clock.hop});
    survey.heard_pitch[hop] = analysis->tracker.pitch.hz;
    voiciness[hop] = analysis->tracker.pitch.voiciness;
    moments[hop] = 1 - analysis->tracker.pitch.age / clock.hop_seconds;
    if (analysis->onsets.onset && analysis->turn == FIRST_TURN)
      add_onset(work, &survey, (hop + 1) * clock.hop, scratch);
    note_slow_parts(&survey, listener, hop);
    work_progress(work, (double)hop / survey.heard_hops);
  }
  descant_tidy_pitch(survey.heard_pitch, survey.heard_hops, clock.hop_seconds);
  line_up_pitch(&survey, moments, voiciness);
  repetition_widen_notes(work, survey.mono, survey.pitch, survey.rows);
  return survey;
}
