#include "features/analysis.h"

#include <string.h>

#include "base/kernels.h"
#include "base/window.h"

/* Two periods of the lowest usual pitch, so that the level does not ripple with the waveform. */
static const float POWER_SECONDS = 0.032F;
/* 2048 frames at 48 kHz: enough to part the harmonics of a bass. */
static const float WINDOW_SECONDS = 2048.0F / 48000;
static const float HIGHEST_PEAK_HZ = 20000;
static const float LEAST_PEAK = 3e-4F;

/* In decibels and in cents. */
static const OscillationLimits TREMOLO = {
    .least_swing = 0.5F, .widest_swing = 100, .slowest_hz = 1.5F, .fastest_hz = 20};
static const OscillationLimits VIBRATO = {
    .least_swing = 10, .widest_swing = 500, .slowest_hz = 3, .fastest_hz = 12};
static const float TREMOLO_FLOOR_DB = -90;

Analysis analysis_create(Arena *arena, Clock clock) {
  Analysis analysis = {.clock = clock, .power_frames = clock_frames(clock, POWER_SECONDS)};
  analysis.mix = mono_mix_create(arena, clock);
  analysis.spectrum = spectrum_create(arena, fft_size_for(clock_frames(clock, WINDOW_SECONDS)), clock.rate);
  analysis.history = history_create(arena, analysis.spectrum.frames);
  analysis.power_window = arena_floats(arena, analysis.power_frames);
  window_hann(analysis.power_window, analysis.power_frames);
  analysis.weighted = arena_floats(arena, analysis.power_frames);
  analysis.tracker = pitch_tracker_create(arena, clock);
  analysis.onsets = onsets_create(arena, &analysis.spectrum, frame_seconds(clock));
  analysis.peaks = peaks_create(arena, spectrum_bins_below(&analysis.spectrum, HIGHEST_PEAK_HZ) / 2);
  analysis.rhythm = rhythm_create(arena, frame_seconds(clock));
  analysis.partials = partials_create(arena, &analysis.spectrum, &analysis.peaks);
  analysis.formants = formants_create(arena, &analysis.spectrum);
  analysis.chroma = chroma_create(arena, clock);
  analysis.key.finder = key_finder_create();
  return analysis;
}

static void run_sound(Analysis *analysis) {
  history_write(&analysis->history, analysis->mix.mono, analysis->clock.hop);
}

static void run_power(Analysis *analysis) {
  const float *recent = history_last(&analysis->history, analysis->power_frames);
  kernel_multiply(analysis->weighted, recent, analysis->power_window, analysis->power_frames);
  analysis->power = kernel_dot(analysis->weighted, recent, analysis->power_frames);
}

static void run_pitch(Analysis *analysis) {
  pitch_tracker_hear(&analysis->tracker, analysis->mix.mono);
  memmove(analysis->past_hz + 1, analysis->past_hz, sizeof(float) * (PITCH_MEMORY_HOPS - 1));
  analysis->past_hz[0] = analysis->tracker.pitch.hz;
  const int back =
      round_i((half_window_seconds(analysis) - analysis->tracker.pitch.age) / analysis->clock.hop_seconds);
  if (analysis->turn == FIRST_TURN)
    analysis->frame_hz = analysis->past_hz[clamp_i(back, 0, PITCH_MEMORY_HOPS - 1)];
}

static void run_tremolo(Analysis *analysis) {
  const float db = power_to_db(analysis->power);
  oscillation_hear(&analysis->tremolo, TREMOLO, db > TREMOLO_FLOOR_DB, db, analysis->clock.hop_seconds);
}

static void run_vibrato(Analysis *analysis) {
  const float hz = analysis->tracker.pitch.hz;
  oscillation_hear(&analysis->vibrato, VIBRATO, hz > 0, 1200 * log2f(max_f(hz, 1)),
                   analysis->clock.hop_seconds);
}

static void run_cycles(Analysis *analysis) {
  cycles_hear(&analysis->cycles, &analysis->tracker.input.band, analysis->tracker.pitch.hz,
              analysis->clock.rate);
}

static void run_spectrum(Analysis *analysis) {
  spectrum_take(&analysis->spectrum, history_last(&analysis->history, analysis->spectrum.frames));
}

static void run_onsets(Analysis *analysis) {
  onsets_hear(&analysis->onsets, &analysis->spectrum);
}

static void run_shape(Analysis *analysis) {
  analysis->shape = shape_of(&analysis->spectrum);
}

static void run_peaks(Analysis *analysis) {
  peaks_find(&analysis->peaks, &analysis->spectrum, HIGHEST_PEAK_HZ, LEAST_PEAK);
}

static void run_rhythm(Analysis *analysis) {
  rhythm_hear(&analysis->rhythm, &analysis->onsets);
}

static void run_partials(Analysis *analysis) {
  partials_find(&analysis->partials, &analysis->spectrum, &analysis->peaks, analysis->frame_hz);
}

static void run_formants(Analysis *analysis) {
  formants_find(&analysis->formants, &analysis->spectrum, analysis->frame_hz > 0);
}

static void run_chroma(Analysis *analysis) {
  chroma_take(&analysis->chroma, analysis->mix.mono);
  if (analysis->turn == SECOND_TURN)
    chroma_find(&analysis->chroma, frame_seconds(analysis->clock));
}

static void run_key(Analysis *analysis) {
  key_stage_hear(&analysis->key, voice_sample_of(&analysis->tracker.pitch), &analysis->chroma,
                 frame_seconds(analysis->clock));
}

static void run_chords(Analysis *analysis) {
  const KeyFinder *finder = &analysis->key.finder;
  const int signature =
      key_signature(max_i(finder->key, 0)) + round_i(finder->tuning - analysis->chroma.tuning);
  if (analysis->chroma.tonal)
    chord_follower_hear(&analysis->chords, &analysis->chroma.frame,
                        chord_on(signature, MAJOR_SCALE_NOTES).notes, finder->confidence,
                        frame_seconds(analysis->clock));
}

/* Each after those that it rests on. */
static const struct {
  unsigned stage, rests_on;
  Turn turn;
  void (*run)(Analysis *analysis);
} STAGES[] = {
    {NEEDS_SOUND, 0, EVERY_HOP, run_sound},
    {NEEDS_POWER, NEEDS_SOUND, EVERY_HOP, run_power},
    {NEEDS_PITCH, NEEDS_SOUND, EVERY_HOP, run_pitch},
    {NEEDS_TREMOLO, NEEDS_POWER, EVERY_HOP, run_tremolo},
    {NEEDS_VIBRATO, NEEDS_PITCH, EVERY_HOP, run_vibrato},
    {NEEDS_CYCLES, NEEDS_PITCH, EVERY_HOP, run_cycles},
    {NEEDS_SPECTRUM, NEEDS_SOUND, FIRST_TURN, run_spectrum},
    {NEEDS_ONSETS, NEEDS_SPECTRUM, FIRST_TURN, run_onsets},
    {NEEDS_SHAPE, NEEDS_SPECTRUM, FIRST_TURN, run_shape},
    {NEEDS_PEAKS, NEEDS_SPECTRUM, SECOND_TURN, run_peaks},
    {NEEDS_RHYTHM, NEEDS_ONSETS, SECOND_TURN, run_rhythm},
    {NEEDS_PARTIALS, NEEDS_PEAKS | NEEDS_PITCH, SECOND_TURN, run_partials},
    {NEEDS_FORMANTS, NEEDS_SPECTRUM | NEEDS_PITCH, THIRD_TURN, run_formants},
    {NEEDS_CHROMA, NEEDS_SOUND, EVERY_HOP, run_chroma},
    {NEEDS_KEY, NEEDS_CHROMA | NEEDS_PITCH, FOURTH_TURN, run_key},
    {NEEDS_CHORDS, NEEDS_KEY, THIRD_TURN, run_chords},
};

unsigned analysis_all_needs(unsigned needs) {
  for (int i = COUNT_OF(STAGES) - 1; i >= 0; --i)
    if (needs & STAGES[i].stage)
      needs |= STAGES[i].rests_on;
  return needs;
}

void analysis_need(Analysis *analysis, unsigned needs, bool midway) {
  const unsigned dropped = analysis->needs & ~analysis_all_needs(needs);
  /* A sound that is under way must not pass for an onset as it fills the window. */
  if (midway && (analysis_all_needs(needs) & ~analysis->needs & NEEDS_ONSETS))
    analysis->onsets.deaf_frames = 8;
  analysis->needs = analysis_all_needs(needs);
  if (dropped & NEEDS_SOUND) {
    history_clear(&analysis->history);
    analysis->turn = EVERY_HOP;
  }
  if (dropped & NEEDS_RHYTHM) {
    analysis->rhythm.onsets = 0;
    analysis->rhythm.period = 0;
  }
  if (dropped & NEEDS_CHROMA)
    history_clear(&analysis->chroma.history);
  if (dropped & NEEDS_PITCH)
    pitch_tracker_restart(&analysis->tracker);
}

Turn analysis_turn_of(unsigned needs) {
  Turn turn = EVERY_HOP;
  for (int i = 0; i < COUNT_OF(STAGES); ++i)
    if ((needs & STAGES[i].stage) && STAGES[i].turn > turn)
      turn = STAGES[i].turn;
  return turn;
}

void analysis_run(Analysis *analysis) {
  analysis->turn = (Turn)(analysis->turn % HOPS_PER_FRAME + 1);
  for (int i = 0; i < COUNT_OF(STAGES); ++i)
    if ((analysis->needs & STAGES[i].stage) &&
        (STAGES[i].turn == EVERY_HOP || STAGES[i].turn == analysis->turn))
      STAGES[i].run(analysis);
}
