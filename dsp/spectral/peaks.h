/* The local maxima of a spectrum, placed between its bins (DAFX, section 10.3.2). */
#pragma once

#include "spectral/spectrum.h"

typedef struct {
  float hz, amplitude;
  int bin;
} Peak;

typedef struct {
  Peak *items; /* lowest first */
  int count, capacity;
} Peaks;

Peaks peaks_create(Arena *arena, int capacity);
/* Those below `top_hz` and above `least` times the largest. */
void peaks_find(Peaks *peaks, const Spectrum *spectrum, float top_hz, float least);
/* The index of the one nearest to `hz`. There must be one. */
int peaks_nearest(const Peaks *peaks, float hz);
