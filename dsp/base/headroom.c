#include "base/headroom.h"

#include "base/kernels.h"

static const float KNEE = 0.7F;
static const float CEILING = 0.98F;
/* Many periods of a bass voice, so that the gain does not ripple with the waveform. */
static const float RELEASE_SECONDS = 0.2F;
static const float NO_EXCESS = 1e-4F;

Headroom headroom_create(Clock clock) {
  return (Headroom){.release = expf(-1 / (RELEASE_SECONDS * clock.rate))};
}

static float follow_peak(float excess, float left, float right, float release) {
  const float released = excess > NO_EXCESS ? excess * release : 0;
  return max_f(released, max_f(fabsf(left), fabsf(right)) - KNEE);
}

static float stereo_peak(Stereo sound, Span span) {
  return max_f(kernel_peak(sound.channel[0] + span.offset, span.frames),
               kernel_peak(sound.channel[1] + span.offset, span.frames));
}

void headroom_add(Headroom *headroom, Stereo dry, Stereo wet, Span span) {
  const Stereo sum = wet;
  for (int side = 0; side < 2; ++side)
    kernel_mix(sum.channel[side] + span.offset, dry.channel[side] + span.offset, ramp_held(1), span);

  if (headroom->sum_excess == 0 && headroom->dry_excess == 0 && stereo_peak(sum, span) <= KNEE &&
      stereo_peak(dry, span) <= KNEE) {
    stereo_copy(dry, sum, span);
    return;
  }
  Headroom now = *headroom;
  const float room = CEILING - KNEE;
  for (int i = span.offset; i < span.offset + span.frames; ++i) {
    now.sum_excess = follow_peak(now.sum_excess, sum.channel[0][i], sum.channel[1][i], now.release);
    now.dry_excess = follow_peak(now.dry_excess, dry.channel[0][i], dry.channel[1][i], now.release);
    const float allowed =
        max_f(room * now.sum_excess / (room + now.sum_excess), min_f(now.dry_excess, 1 - KNEE));
    const float gain = min_f((KNEE + allowed) / (KNEE + now.sum_excess), 1);
    for (int side = 0; side < 2; ++side)
      dry.channel[side][i] = clamp_f(gain * sum.channel[side][i], -1, 1); /* against rounding */
  }
  *headroom = now;
}
