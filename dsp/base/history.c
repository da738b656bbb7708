#include "base/history.h"

#include <string.h>

#include "base/kernels.h"
#include "base/maths.h"

History history_create(Arena *arena, int frames) {
  int size = 16;
  while (size < frames)
    size *= 2;
  return (History){.samples = arena_floats(arena, 2 * size), .size = size};
}

void history_write(History *history, const float *samples, int frames) {
  while (frames > 0) {
    const int at = (int)(history->now & (history->size - 1));
    const int count = min_i(frames, history->size - at);
    kernel_copy(history->samples + at, samples, count);
    kernel_copy(history->samples + at + history->size, samples, count);
    history->now += count;
    samples += count;
    frames -= count;
  }
}

void history_delay(History *history, float *samples, int frames, int delay) {
  history_write(history, samples, frames);
  kernel_copy(samples, history_last(history, delay + frames), frames);
}

void history_clear(History *history) {
  memset(history->samples, 0, 2 * sizeof(float) * (size_t)history->size);
}

void history_read(const History *history, int64_t hop_start, Ramp behind, float *out, Span span) {
  const int back = (int)behind.from + 2;
  const Reader reader = {history_at(history, hop_start - back), (float)back - behind.from, 1 - behind.step};
  kernel_clear(out, span.frames);
  kernel_add_grain(out, reader, (Taper){0}, span);
}
