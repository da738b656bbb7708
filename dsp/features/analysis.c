#include "features/analysis.h"

#include "base/kernels.h"
#include "base/window.h"

/* Two periods of the lowest usual pitch, so that the level does not ripple with the waveform. */
static const float POWER_SECONDS = 0.032F;

const DescantParam ANALYSIS_PARAMS[ANALYSIS_PARAM_COUNT] = {
    [ANALYSIS_DETECTOR] = {{"detector", "Detector", "How the pitch is found."},
                           .kind = DESCANT_CHOICE,
                           .choice = detector_name},
    [ANALYSIS_MIN_PITCH] = {{"minPitch", "Lowest pitch", "Sound below this counts as rumble."},
                            .unit = "Hz",
                            .min = LOWEST_PITCH_HZ,
                            .max = HIGHEST_PITCH_HZ,
                            .initial = 60},
    [ANALYSIS_MAX_PITCH] = {{"maxPitch", "Highest pitch", "At most three tenths of the sample rate is used."},
                            .unit = "Hz",
                            .min = LOWEST_PITCH_HZ,
                            .max = HIGHEST_PITCH_HZ,
                            .initial = 1100},
};

Analysis analysis_create(Arena *arena, Clock clock) {
  Analysis analysis = {.clock = clock, .power_frames = clock_frames(clock, POWER_SECONDS)};
  analysis.mix = mono_mix_create(arena, clock);
  analysis.tracker = pitch_tracker_create(arena, clock);
  analysis.spectrum = spectrum_create(arena, clock);
  analysis.history = history_create(arena, max_i(analysis.spectrum.fft.size, analysis.power_frames));
  analysis.power_window = window_hann(arena, analysis.power_frames);
  analysis.weighted = arena_floats(arena, analysis.power_frames);
  return analysis;
}

void analysis_configure(Analysis *analysis, const float settings[ANALYSIS_PARAM_COUNT]) {
  pitch_tracker_configure(&analysis->tracker, (int)settings[ANALYSIS_DETECTOR], settings[ANALYSIS_MIN_PITCH],
                          settings[ANALYSIS_MAX_PITCH]);
}

static float measure_power(Analysis *analysis) {
  const float *recent = history_last(&analysis->history, analysis->power_frames);
  kernel_multiply(analysis->weighted, recent, analysis->power_window, analysis->power_frames);
  return kernel_dot(analysis->weighted, recent, analysis->power_frames);
}

void analysis_hear(Analysis *analysis, Stereo sound, Span span) {
  if (!analysis->needs)
    return;
  mono_mix_run(&analysis->mix, sound, span);
  if (span.offset + span.frames < analysis->clock.hop)
    return;
  history_write(&analysis->history, analysis->mix.mono, analysis->clock.hop);
  if (analysis->needs & NEEDS_POWER)
    analysis->power = measure_power(analysis);
  if (analysis->needs & NEEDS_PITCH)
    pitch_tracker_hear(&analysis->tracker, analysis->mix.mono);
  if (analysis->needs & NEEDS_SPECTRUM)
    spectrum_hear(&analysis->spectrum, &analysis->history);
}
