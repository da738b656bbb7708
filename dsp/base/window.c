#include "base/window.h"

#include "base/maths.h"

const float *window_hann(Arena *arena, int size) {
  float *window = arena_floats(arena, size);
  for (int i = 0; window && i < size; ++i)
    window[i] = (float)((1 - cos(2 * PI * i / size)) / size);
  return window;
}
