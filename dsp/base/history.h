/* The recent past of a signal. Each sample is stored twice, so that any stretch reads as one plain array. */
#pragma once

#include <stdint.h>

#include "base/arena.h"
#include "base/clock.h"

typedef struct {
  float *samples;
  int size;    /* a power of two */
  int64_t now; /* samples written so far; the time before 0 is silence */
} History;

History history_create(Arena *arena, int frames);
void history_write(History *history, const float *samples, int frames);
void history_clear(History *history);
/* Writes the samples, and puts those of `delay` frames earlier in their place. */
void history_delay(History *history, float *samples, int frames, int delay);
/* The span's samples as they were `behind` frames earlier, which may move, and is at least 2 more than lies
 * between them and now. `out` begins at the span. */
void history_read(const History *history, int64_t hop_start, Ramp behind, float *out, Span span);

/* The samples from `time` onward, which must lie within `size` of now. */
static inline const float *history_at(const History *history, int64_t time) {
  return history->samples + (time & (history->size - 1));
}

static inline const float *history_last(const History *history, int frames) {
  return history_at(history, history->now - frames);
}
