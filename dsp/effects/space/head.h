/* Two ears on a sphere, after Brown and Duda: the far one hears a sound later, and duller. The two shelves
 * are matched so that the ears' powers sum to the same at every frequency. It has no pinna, so only a dulling
 * tells behind from ahead. */
#pragma once

#include "base/history.h"
#include "base/stereo.h"
#include "effects/space/speakers.h"

typedef struct {
  Ramp behind, treble;
  float low;
} Ear;

typedef struct {
  Clock clock;
  History sound;
  int64_t hop_start;
  float lag;
  Ear ears[2];
} Head;

/* Frames by which both ears are late, for the sake of reading between samples. */
enum { HEAD_LATENCY = 2 };

Head head_create(Arena *arena, Clock clock);
/* At the start of each hop. `dulling` is the gain of the treble straight behind. */
void head_turn(Head *head, Place place, float dulling, bool first);
/* `mono` begins at the span. */
void head_run(Head *head, const float *mono, Stereo ears, Span span);
