/* Plays the sound faster or slower, as a tape would (DAFX, section 9.4.6). The interpolation is a windowed
 * sinc, which widens as the speed rises so that nothing folds back. */
#include "model/stft.h"
#include "offline/time/stretcher.h"

enum { CROSSINGS = 20, TABLE_STEPS = 256 };
/* Beyond this the filter widens no further, which bounds the work. */
static const double FASTEST_FILTERED = 16;
/* A tape that stands still is silent, and not an offset. */
static const float FAINT_SPEED = 0.05F;
static const float FADE_SECONDS = 0.003F;

static float *table_create(Arena *arena) {
  float *table = arena_floats(arena, CROSSINGS * TABLE_STEPS + 2);
  table[0] = 1;
  for (int i = 1; i < CROSSINGS * TABLE_STEPS; ++i) {
    const double angle = PI * i / TABLE_STEPS;
    table[i] = i % TABLE_STEPS
                   ? (float)(sin(angle) / angle) * blackman_harris((float)i / (CROSSINGS * TABLE_STEPS))
                   : 0;
  }
  return table;
}

static void play(Work *work, const Survey *survey, TimeMap map, const Recording *output) {
  (void)survey;
  const float *table = table_create(work->arena);
  const float lag = clock_frame_lag(work->clock, FADE_SECONDS);
  const Recording *input = &work->input;
  float gain = 1;
  for (int at = 0, cursor = 0; at < output->frames; ++at) {
    /* A sample lies in the middle of its frame, so that a reversal is exact. */
    const double place = time_map_at(map, &cursor, at + 0.5) - 0.5;
    const double speed = fabs(time_slope(&map.points[cursor]));
    const double width = fmin(fmax(speed + fmin(speed - 1, 0.15 * speed), 1), FASTEST_FILTERED);
    gain = flush_tiny(lerp(gain, min_f((float)speed / FAINT_SPEED, 1), at > 0 ? lag : 1));
    const int first = (int)fmax(ceil(place - CROSSINGS * width), 0);
    const int last = (int)fmin(floor(place + CROSSINGS * width), input->frames - 1);
    const float pace = (float)(TABLE_STEPS / width);
    const float start = (float)(first - place) * pace;
    float sums[2] = {0, 0};
    for (int i = first; i <= last; ++i) {
      const float weight = lerp_at(table, fabsf(start + pace * (float)(i - first)));
      for (int c = 0; c < input->channel_count; ++c)
        sums[c] += weight * input->channel[c][i];
    }
    for (int c = 0; c < input->channel_count; ++c)
      output->channel[c][at] = gain * sums[c] / (float)width;
    if (at % work->clock.hop == 0)
      work_progress(work, (double)at / output->frames);
  }
}

const Stretcher STRETCHER_RESAMPLE = {
    .name = {"resample", "Resampling", "As a tape: the pitch and the formants go with the speed."},
    .play = play,
};
