#pragma once

#include "base/arena.h"
#include "base/clock.h"
#include "descant.h"

/* One hop of stereo sound. A span's samples lie at its offset. */
typedef struct {
  float *channel[2];
} Stereo;

/* The same for a ring of loudspeakers. */
typedef struct {
  int count;
  float *channel[DESCANT_MOST_SPEAKERS];
} Surround;

Surround surround_create(Arena *arena, Clock clock, int count);

Stereo stereo_create(Arena *arena, Clock clock);
void stereo_copy(Stereo to, Stereo from, Span span);
void stereo_scale(Stereo sound, Ramp left, Ramp right, Span span);
void stereo_add(Stereo sound, Stereo other, Ramp gain, Span span);
/* Moves `sound` toward `other` by `share`, from 0 to 1. */
void stereo_blend(Stereo sound, Stereo other, Ramp share, Span span);

/* Constant-power gains for a pan from -1 to 1, both 1 in the middle. */
void stereo_pan(float pan, float gains[2]);
