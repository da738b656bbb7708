#pragma once

/* A periodic Hann window, scaled to sum to 1. Does nothing to NULL, which an arena gives while it measures.
 */
void window_hann(float *window, int size);

/* The weights of its cosines. */
extern const double BLACKMAN_HARRIS[4];
/* `x` runs from 0 at the centre to 1 at the edge. */
float blackman_harris(float x);
