#include "features/stages/onsets.h"

#include "base/kernels.h"

static const float TOP_HZ = 16000;
/* A band counts from this far under the loudest of late, so that no gain has to be set. */
static const float RANGE_DB = 60;
static const float FORGET_SECONDS = 3;
static const float SILENT_POWER = 1e-11F;

static const float LEAST_RISE_DB = 1.2F;
static const float OVER_USUAL = 1.5F;
static const float USUAL_SECONDS = 0.15F;
static const float STRONGEST_USUAL_DB = 10;
static const float SHORTEST_GAP_SECONDS = 0.04F;

Onsets onsets_create(Arena *arena, const Spectrum *spectrum, float frame_seconds) {
  return (Onsets){.bank = filter_bank_create(arena, spectrum, ONSET_BANDS, hz_to_mel, TOP_HZ),
                  .frame_seconds = frame_seconds,
                  .since = 1};
}

static void measure_rise(Onsets *onsets, const float *power) {
  const float floor = onsets->loudest * db_to_gain(-2 * RANGE_DB) + SILENT_POWER;
  const float *before = onsets->past[1];
  float rise[ONSET_BANDS];
  for (int b = 0; b < ONSET_BANDS; ++b) {
    const float around =
        max_f(before[b], max_f(before[max_i(b - 1, 0)], before[min_i(b + 1, ONSET_BANDS - 1)]));
    rise[b] = (power[b] + floor) / (around + floor);
  }
  kernel_log2(rise, rise, 1, ONSET_BANDS);
  float sum = 0;
  float heard = 0;
  onsets->accent = 0;
  for (int b = 0; b < ONSET_BANDS; ++b) {
    sum += rise[b];
    heard += onsets->bank.width[b] > 0 ? 1.0F : 0.0F;
    onsets->accent += min_f(rise[b], 4) * sqrtf(power[b] / (onsets->loudest + SILENT_POWER));
  }
  onsets->strength = DB_PER_DOUBLING / 2 * sum / heard;
}

void onsets_hear(Onsets *onsets, const Spectrum *spectrum) {
  float power[ONSET_BANDS];
  filter_bank_apply(&onsets->bank, spectrum, power);
  const float remembered = flush_tiny(onsets->loudest * (1 - onsets->frame_seconds / FORGET_SECONDS));
  onsets->loudest = min_f(max_f(remembered, kernel_peak(power, ONSET_BANDS)), 1);

  const float last_strength = onsets->strength;
  measure_rise(onsets, power);
  kernel_copy(onsets->past[1], onsets->past[0], ONSET_BANDS);
  kernel_copy(onsets->past[0], power, ONSET_BANDS);

  if (onsets->deaf_frames > 0) {
    --onsets->deaf_frames;
    onsets->strength = onsets->accent = 0;
  }
  /* On the way up, without waiting for the peak. */
  onsets->since += onsets->frame_seconds;
  onsets->onset = onsets->strength > LEAST_RISE_DB + OVER_USUAL * onsets->usual &&
                  onsets->strength > last_strength && onsets->since > SHORTEST_GAP_SECONDS;
  if (onsets->onset)
    onsets->since = 0;
  onsets->usual = flush_tiny(lerp(onsets->usual, min_f(onsets->strength, STRONGEST_USUAL_DB),
                                  onsets->frame_seconds / USUAL_SECONDS));
}
