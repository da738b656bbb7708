/* Real transforms by KISS FFT, in arena memory. */
#pragma once

#include "base/arena.h"

typedef struct {
  float re, im;
} Complex;

typedef struct {
  struct kiss_fftr_state *plan;
  int size;
  size_t bytes; /* of the plan's memory */
} Fft;

/* The smallest size from `frames` up that is even and has no factor above 5; KISS FFT allocates for the
 * others. */
int fft_size_for(int frames);
Fft fft_create(Arena *arena, int size);
Fft fft_create_inverse(Arena *arena, int size);
/* Plans a forward transform anew in the same memory, for a size no larger than the first. */
void fft_resize(Fft *fft, int size);
/* Writes size / 2 + 1 bins, unscaled. The two buffers must not overlap. */
void fft_forward(const Fft *fft, const float *samples, Complex *bins);
/* Unscaled too: there and back multiplies by the size. */
void fft_inverse(const Fft *fft, const Complex *bins, float *samples);
