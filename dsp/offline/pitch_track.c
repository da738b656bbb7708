/* Tidies a whole pitch track with the look-ahead that the live tracker lacks (after DAFX, section 9.2.4). */
#include <string.h>

#include "offline/curve.h"

/* A value this far from the median around it is a slip of the tracker, such as an octave; a real note lasts
 * longer. */
static const float SLIP_SEMITONES = 5;
static const float SLIP_REACH_SECONDS = 0.075F;
static const float SMOOTHING_REACH_SECONDS = 0.006F;
static const float SHORTEST_NOTE_SECONDS = 0.03F;
static const float LONGEST_GAP_SECONDS = 0.015F;
static const float WIDEST_BRIDGE_SEMITONES = 2;
enum { FURTHEST_REACH = 32 };

static bool are_within(float a, float b, float semitones) {
  return max_f(a, b) <= semitones_to_ratio(semitones) * min_f(a, b);
}

static void bridge_gaps(float *hz, int count, int longest) {
  for (int from = 0; from < count;) {
    const int end = curve_run_end(hz, count, from);
    if (hz[from] == 0 && from > 0 && end < count && end - from <= longest &&
        are_within(hz[from - 1], hz[end], WIDEST_BRIDGE_SEMITONES))
      for (int i = from; i < end; ++i)
        hz[i] = lerp(hz[from - 1], hz[end], (float)(i - from + 1) / (float)(end - from + 1));
    from = end;
  }
}

/* Replaces each value that is further than `semitones` from the median of the voiced ones within `reach`. */
static void pull_to_median(float *hz, int count, int reach, float semitones) {
  float original[FURTHEST_REACH + 1]; /* of the values behind, which may have been replaced */
  for (int i = 0; i < count; ++i) {
    float around[2 * FURTHEST_REACH + 1] = {0};
    int size = 0;
    original[i % (reach + 1)] = hz[i];
    if (hz[i] == 0)
      continue;
    for (int j = max_i(i - reach, 0); j <= min_i(i + reach, count - 1); ++j)
      if (hz[j] > 0)
        around[size++] = j <= i ? original[j % (reach + 1)] : hz[j];
    const float median = median_of(around, size);
    if (!are_within(hz[i], median, semitones))
      hz[i] = median;
  }
}

void descant_tidy_pitch(float *hz, int count, float hop_seconds) {
  const int slip_reach = min_i(round_i(SLIP_REACH_SECONDS / hop_seconds), FURTHEST_REACH);
  const int smoothing_reach = min_i(round_i(SMOOTHING_REACH_SECONDS / hop_seconds), FURTHEST_REACH);
  pull_to_median(hz, count, slip_reach, SLIP_SEMITONES);
  bridge_gaps(hz, count, round_i(LONGEST_GAP_SECONDS / hop_seconds));
  for (int from = 0; from < count;) {
    const int length = curve_run_end(hz, count, from) - from;
    if ((float)length * hop_seconds < SHORTEST_NOTE_SECONDS)
      memset(hz + from, 0, sizeof(float) * (size_t)length);
    else
      pull_to_median(hz + from, length, smoothing_reach, 0);
    from += length;
  }
}
