/* The melody of one harmony singer: how it slides from note to note, and how it strays as a person would. */
#pragma once

#include <stdbool.h>

#include "base/random.h"

typedef struct {
  bool sounding;
  float goal;
  float shift, pitch; /* as last sung */
  float from_shift, from_pitch;
  float progress;
  float sway; /* the phase of its vibrato */
  Wander drift, flutter, timing;
} Line;

typedef struct {
  float semitones; /* off the exact pitch */
  float seconds;   /* behind the singer */
} Stray;

typedef struct {
  float goal;   /* a change of it starts a slide */
  float shift;  /* semitones from the singer, once there */
  bool melodic; /* whether the slide leaves from a pitch of its own, or from an interval that moves with the
                   singer */
} Aim;

Line line_create(uint32_t seed);
/* Returns the semitones from `sung` to the line. `step` is the share of a slide's time that has passed since
 * the last call. A line that was not sounding starts in place. */
float line_glide(Line *line, Aim aim, float sung, float step);
/* At full strength, after `seconds` more. */
Stray line_stray(Line *line, float seconds);
/* Its vibrato, from -1 to 1, after so many more cycles. */
float line_sway(Line *line, float cycles);
