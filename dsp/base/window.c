#include "base/window.h"

#include "base/maths.h"

void window_hann(float *window, int size) {
  for (int i = 0; window && i < size; ++i)
    window[i] = (float)((1 - cos(2 * PI * i / size)) / size);
}
