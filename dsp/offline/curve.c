#include "offline/curve.h"

#include "base/kernels.h"

/* Taken twice, it smooths out the pulses of a low voice. */
static const float POWER_REACH_SECONDS = 0.011F;
/* 30 dB. */
static const float MOST_MATCH = 32;

float *curve_smoothed(Work *work, const float *curve, int rows, float reach_seconds) {
  const int reach = round_i(reach_seconds / work->clock.hop_seconds);
  float *smooth = arena_floats(work->arena, rows);
  for (int row = 0; row < rows; ++row) {
    const int first = max_i(row - reach, 0);
    const int end = min_i(row + reach + 1, rows);
    double sum = 0;
    for (int near = first; near < end; ++near)
      sum += curve[near];
    smooth[row] = (float)(sum / (end - first));
  }
  return smooth;
}

int curve_run_end(const float *curve, int rows, int from) {
  int end = from;
  while (end < rows && (curve[end] > 0) == (curve[from] > 0))
    ++end;
  return end;
}

void curve_bridge(float *curve, const float *known, int rows) {
  for (int from = 0, end = 0; from < rows; from = end) {
    end = curve_run_end(known, rows, from);
    if (known[from] > 0 || end - from == rows)
      continue;
    const float before = curve[from > 0 ? from - 1 : end];
    const float after = end < rows ? curve[end] : before;
    for (int row = from; row < end; ++row)
      curve[row] = lerp(before, after, (float)(row - from + 1) / (float)(end - from + 1));
  }
}

float *curve_of_power(Work *work, const Recording *recording) {
  const int hop = work->clock.hop;
  const int rows = work_rows(work, recording);
  const Stereo sound = stereo_create(work->arena, work->clock);
  float *power = arena_floats(work->arena, rows);
  for (int row = 0; row < rows; ++row) {
    recording_read(recording, (int64_t)row * hop - hop / 2, sound, hop);
    for (int side = 0; side < 2; ++side)
      power[row] += kernel_dot(sound.channel[side], sound.channel[side], hop) / (float)(2 * hop);
  }
  return curve_smoothed(work, curve_smoothed(work, power, rows, POWER_REACH_SECONDS), rows,
                        POWER_REACH_SECONDS);
}

void recording_match_power(Work *work, const Recording *recording, const float *wanted, float share) {
  const int hop = work->clock.hop;
  const float *power = curve_of_power(work, recording);
  Ramp gain = {0};
  for (int row = 0; (row - 1) * hop < recording->frames; ++row) {
    const float match = sqrtf((wanted[row] + 1e-14F) / (power[row] + 1e-14F));
    ramp_to(&gain, powf(min_f(match, MOST_MATCH), share), work->clock);
    const int at = (row - 1) * hop;
    for (int c = 0; row > 0 && c < recording->channel_count; ++c)
      kernel_scale(recording->channel[c] + at, recording->channel[c] + at, gain,
                   (Span){0, min_i(hop, recording->frames - at)});
  }
}
