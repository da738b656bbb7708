#pragma once

#include "base/arena.h"

/* A periodic Hann window, scaled to sum to 1. */
const float *window_hann(Arena *arena, int size);
