#include "base/echo.h"

static const float FADE_SECONDS = 0.03F;
/* Feedback is held down so far that an echo falls by this many doublings, 140 dB, within this time. */
static const float DECAY_DOUBLINGS = 23;
static const float LONGEST_DECAY_SECONDS = 40;
static const float AUDIBLE = 1e-7F;

Echo echo_create(Arena *arena, Clock clock) {
  const int size = clock_frames(clock, LONGEST_ECHO_SECONDS) + 1;
  return (Echo){
      .clock = clock, .samples = arena_take_dirty(arena, sizeof(float) * (size_t)size), .size = size};
}

static float feedback_for(float seconds, float feedback) {
  return seconds > 0 ? min_f(feedback, exp2f(-DECAY_DOUBLINGS * seconds / LONGEST_DECAY_SECONDS)) : 0;
}

float echo_tail(float seconds, float feedback) {
  feedback = feedback_for(seconds, feedback);
  return seconds * (1 + (feedback > 1e-6F ? ceilf(-DECAY_DOUBLINGS / log2f(feedback)) : 0));
}

void echo_stop(Echo *echo) {
  *echo = (Echo){.clock = echo->clock, .samples = echo->samples, .size = echo->size};
}

void echo_aim(Echo *echo, float seconds, float feedback, bool first) {
  const int frames = min_i(clock_frames(echo->clock, seconds), echo->size - 1);
  if (!echo->running && frames == 0)
    return;
  if (!echo->running) {
    echo->running = true;
    echo->fade = 1;
    echo->opening = first;
    echo->frames = first ? frames : 0;
  }
  if (echo->fade >= 1) {
    if (frames == 0 && echo->frames == 0) {
      echo_stop(echo);
      return;
    }
    echo->old_frames = echo->frames;
    echo->fade = frames == echo->frames ? 1 : 0;
    echo->frames = frames;
    echo->share = ramp_held(echo->fade);
  }
  const float step = echo->clock.hop_seconds / FADE_SECONDS;
  echo->fade = min_f(echo->fade + step, 1);
  echo->opening = min_f(echo->opening + step, 1);
  ramp_to(&echo->share, ease(echo->fade), echo->clock);
  ramp_follow(&echo->intake, ease(echo->opening), echo->clock, first);
  ramp_follow(&echo->feedback, feedback_for((float)echo->frames / echo->clock.rate, feedback), echo->clock,
              first);
}

static float written(const Echo *echo, int frames_ago) {
  if (frames_ago == 0 || frames_ago > echo->filled)
    return 0;
  return echo
      ->samples[echo->next >= frames_ago ? echo->next - frames_ago : echo->next - frames_ago + echo->size];
}

float echo_read(const Echo *echo, int offset) {
  return lerp(written(echo, echo->old_frames), written(echo, echo->frames), ramp_at(echo->share, offset));
}

void echo_write(Echo *echo, int offset, float input, float fed_back) {
  const float kept = ramp_at(echo->intake, offset) * input + ramp_at(echo->feedback, offset) * fed_back;
  const bool audible = fabsf(kept) > AUDIBLE;
  echo->samples[echo->next] = audible ? kept : 0;
  echo->quiet_frames = audible ? 0 : min_i(echo->quiet_frames + 1, echo->size + 1);
  echo->next = echo->next + 1 < echo->size ? echo->next + 1 : 0;
  echo->filled = min_i(echo->filled + 1, echo->size);
}

void echo_run(Echo *echo, float *samples, Span span) {
  for (int i = 0; echo->running && i < span.frames; ++i) {
    const int offset = span.offset + i;
    const float delayed = echo_read(echo, offset);
    const float direct =
        lerp((float)(echo->old_frames == 0), (float)(echo->frames == 0), ramp_at(echo->share, offset));
    echo_write(echo, offset, samples[i], delayed);
    samples[i] = direct * samples[i] + delayed;
  }
}
