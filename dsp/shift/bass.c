#include "shift/bass.h"

/* An octave down, a grain's window leaves the fundamental half of its level or less. */
static const float OCTAVE_BOOST = 1.4F;
/* Narrow enough to leave the formants alone, and wide enough not to ring. */
static const float DAMPING = 0.8F;

static bool rests(const Bass *bass) {
  return bass->boost.from == 0 && bass->boost.to == 0;
}

void bass_tune(Bass *bass, Clock clock, float hz, float ratio) {
  ramp_to(&bass->boost, OCTAVE_BOOST * clamp_f(2 * (1 - ratio), 0, 1), clock);
  if (rests(bass)) {
    bass->filter = (Svf){0, 0};
    return;
  }
  svf_flush(&bass->filter);
  bass->tuning = svf_tuning(hz, clock.rate);
}

void bass_run(Bass *bass, float *samples, Span span) {
  if (rests(bass))
    return;
  Svf filter = bass->filter;
  const Ramp boost = bass->boost;
  const float tuning = bass->tuning;
  for (int i = 0; i < span.frames; ++i)
    samples[i] += ramp_at(boost, span.offset + i) * svf_run(&filter, samples[i], tuning, DAMPING).band;
  bass->filter = filter;
}
