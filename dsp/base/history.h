/* The recent past of a signal. Each sample is stored twice, so that any stretch reads as one plain array. */
#pragma once

#include <stdint.h>

#include "base/arena.h"

typedef struct {
  float *samples;
  int size;    /* a power of two */
  int64_t now; /* samples written so far; the time before 0 is silence */
} History;

History history_create(Arena *arena, int frames);
void history_write(History *history, const float *samples, int frames);
void history_clear(History *history);

/* The samples from `time` onward, which must lie within `size` of now. */
static inline const float *history_at(const History *history, int64_t time) {
  return history->samples + (time & (history->size - 1));
}

static inline const float *history_last(const History *history, int frames) {
  return history_at(history, history->now - frames);
}
