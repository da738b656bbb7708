/* The short-time magnitude spectrum of the newest sound. */
#pragma once

#include "base/clock.h"
#include "base/fft.h"
#include "base/history.h"

typedef struct {
  Fft fft;
  const float *window;
  float *frame;
  Complex *bins;
  float *magnitude; /* a full-scale sine on a bin reads 1 */
  int bin_count;
  float bin_hz;
  float age;        /* seconds from the window's middle to the newest sample */
  int hops_to_next; /* frames overlap by three quarters, which is less often than once a hop */
  Clock clock;
} Spectrum;

Spectrum spectrum_create(Arena *arena, Clock clock);
/* Call once a hop. `history` must hold `fft.size` samples. */
void spectrum_hear(Spectrum *spectrum, const History *history);
