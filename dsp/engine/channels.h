/* Between the host's channels and the engine's. `at` is the frame of the host's block where the span
 * begins. */
#pragma once

#include "base/stereo.h"

void channels_read(Stereo sound, const float *const *channels, int count, int at, Span span);
void channels_write(Surround sound, float *const *channels, int count, int at, Span span);
