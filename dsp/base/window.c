#include "base/window.h"

#include "base/maths.h"

void window_hann(float *window, int size) {
  for (int i = 0; window && i < size; ++i)
    window[i] = (float)((1 - cos(2 * PI * i / size)) / size);
}

const double BLACKMAN_HARRIS[4] = {0.35875, 0.48829, 0.14128, 0.01168};

float blackman_harris(float x) {
  double sum = 0;
  for (int m = 0; m < COUNT_OF(BLACKMAN_HARRIS); ++m)
    sum += BLACKMAN_HARRIS[m] * cos(PI * m * x);
  return (float)sum;
}
