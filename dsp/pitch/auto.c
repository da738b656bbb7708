/* Normalised correlation, after de Cheveigné and Kawahara's YIN and McLeod and Wyvill's NSDF, shaped for low
 * delay: every window ends at the newest sample and is only as long as its lag needs, so a soprano is not
 * kept waiting for the sake of a bass. Candidates come from the coarse signal, and the chosen one is refined
 * at the full rate. */
#include "base/kernels.h"
#include "pitch/detector.h"
#include "pitch/pitch.h"

/* Long enough that the ringing of a formant inside one low period does not pass for a high pitch. */
static const float SHORTEST_WINDOW_SECONDS = 0.01F;
static const float WINDOW_PERIODS = 1.5F;
static const float WEAKEST_CANDIDATE = 0.2F;

/* The refining window is short for a clear voice, and grows with the share of noise to average it out. */
static const float CLEAR_REFINING_SECONDS = 0.0055F;
static const float REFINING_SECONDS_PER_NOISE = 0.1F;
static const float LONGEST_REFINING_SECONDS = 0.013F;
static const float NOISE_MEMORY_SECONDS = 0.015F;
/* A high pitch is measured across several periods, which divides the error of interpolation. */
static const float REFINING_LAG_SECONDS = 0.002F;
static const float REFINING_RANGE = 0.06F;

typedef struct {
  float *similarity; /* by lag */
  int *windows;      /* by lag */
  float *energy;     /* [n] is that of the newest n samples */
  float noise, noise_lag;
} Auto;

static void *create(Arena *arena, Clock clock) {
  const int lags = (int)(coarse_rate_limit(clock) / LOWEST_PITCH_HZ) + 8;
  Auto self = {.noise_lag = clock_lag(clock, NOISE_MEMORY_SECONDS)};
  self.similarity = arena_floats(arena, lags);
  self.windows = arena_take(arena, sizeof(int) * (size_t)lags);
  self.energy = arena_floats(arena, 3 * lags);
  return arena_keep(arena, &self, sizeof self);
}

static void measure_similarity(Auto *self, const History *coarse, float rate, int first_lag, int count) {
  for (int k = 0; k < count; ++k)
    self->windows[k] = (int)max_f(SHORTEST_WINDOW_SECONDS * rate, WINDOW_PERIODS * (float)(first_lag + k));
  const int reach = self->windows[count - 1] + first_lag + count;
  const float *end = history_last(coarse, reach) + reach;
  float sum = 0;
  for (int n = 1; n <= reach; ++n)
    self->energy[n] = sum += end[-n] * end[-n];
  kernel_correlate(self->similarity, end, self->windows, first_lag, count);
  for (int k = 0, lag = first_lag; k < count; ++k, ++lag) {
    const float newer = self->energy[self->windows[k]];
    const float older = self->energy[self->windows[k] + lag] - self->energy[lag];
    /* Between the two means: the geometric forgives a swell, and the arithmetic is not fooled by a decay. */
    self->similarity[k] /= 0.5F * sqrtf(newer * older) + 0.25F * (newer + older) + 1e-25F;
  }
}

/* The top of the cosine through three samples. A parabola falls short when a period has only a few, and the
 * pitch an octave lower would win. */
static float crest(float before, float at, float after) {
  const float cosine = max_f((before + after) / (2 * at), -0.7F);
  const float tilt = (after - before) / 2;
  return min_f(sqrtf(at * at + tilt * tilt / max_f(1 - cosine * cosine, 1e-6F)), 1);
}

static void propose(void *state, const PitchInput *input, PitchCandidates *candidates) {
  Auto *self = state;
  const float rate = input->clock.rate / (float)input->decimation;
  const int first_lag = max_i((int)(rate / input->max_hz) - 1, 1);
  const int count = (int)(rate / input->min_hz) + 3 - first_lag;
  measure_similarity(self, &input->coarse, rate, first_lag, count);
  for (int k = 1; k + 1 < count; ++k) {
    const float *at = self->similarity + k;
    if (at[0] < WEAKEST_CANDIDATE || at[0] <= at[-1] || at[0] < at[1])
      continue;
    const float hz = rate / ((float)(first_lag + k) + parabola_top(at[-1], at[0], at[1]).offset);
    candidates_offer(candidates, input, (PitchCandidate){hz, crest(at[-1], at[0], at[1])});
  }
}

static float likeness(const float *end, int window, int lag) {
  const float *older = end - window - lag;
  return kernel_dot(end - window, older, window) / sqrtf(kernel_dot(older, older, window) + 1e-25F);
}

/* The fractional lag of the nearest peak within `range` of `lag`, or 0 if there is none. */
static float climb(const float *end, int window, int lag, int range) {
  float before = likeness(end, window, lag - 1);
  float at = likeness(end, window, lag);
  float after = likeness(end, window, lag + 1);
  for (int moved = 0; before > at || after > at; ++moved) {
    if (moved == range)
      return 0;
    if (after > before) {
      before = at;
      at = after;
      after = likeness(end, window, ++lag + 1);
    } else {
      after = at;
      at = before;
      before = likeness(end, window, --lag - 1);
    }
  }
  return (float)lag + parabola_top(before, at, after).offset;
}

static RefinedPitch refine(void *state, const PitchInput *input, PitchCandidate chosen) {
  Auto *self = state;
  self->noise = input->last_hz > 0 ? flush_tiny(lerp(self->noise, 1 - chosen.strength, self->noise_lag)) : 0;
  const float rate = input->clock.rate;
  const float period = rate / chosen.hz;
  const float seconds =
      min_f(CLEAR_REFINING_SECONDS + REFINING_SECONDS_PER_NOISE * self->noise, LONGEST_REFINING_SECONDS);
  const int window = round_i(period * ceilf(seconds * chosen.hz));
  const float cycles = max_f(1, floorf(REFINING_LAG_SECONDS * chosen.hz));
  const int lag = round_i(period * cycles);
  const int range = 1 + (int)(REFINING_RANGE * period);
  const int reach = window + lag + range + 2;
  const float exact_lag = climb(history_last(&input->band, reach) + reach, window, lag, range);
  return (RefinedPitch){.hz = exact_lag > 0 ? rate * cycles / exact_lag : chosen.hz,
                        .age = input->filter_seconds + (float)(window + lag) / (2 * rate)};
}

const Detector DETECTOR_AUTO = {
    .name = {"auto", "Automatic", "Normalised correlation over the shortest stretch that each pitch allows."},
    .create = create,
    .propose = propose,
    .refine = refine,
};
