#pragma once

/* A periodic Hann window, scaled to sum to 1. Does nothing to NULL, which an arena gives while it measures.
 */
void window_hann(float *window, int size);
