/* Where to cut from one place in a sound to another, so that the wave goes on as it would have (Verhelst and
 * Roelands' WSOLA). */
#pragma once

#include "base/arena.h"
#include "base/clip.h"
#include "base/clock.h"

typedef struct {
  int64_t place;
  int direction;
} Playhead;

typedef struct {
  int length, reach; /* of what is compared, and the furthest that a search may go */
  int coarse;        /* samples that the first search takes as one */
  float *wanted, *around, *coarse_wanted, *coarse_around;
} Splicer;

typedef struct {
  int shift;      /* in the new head's direction */
  float likeness; /* of the two waves there, from -1 to 1 */
} Splice;

Splicer splicer_create(Arena *arena, float rate, int length, int reach);
/* For no more than it was created with. */
void splicer_retune(Splicer *splicer, float rate, int length, int reach);
/* The shift of `to`, from `least` to `most`, after which it sounds most like `from`. The nearer of two good
 * ones wins. */
Splice splice_find(const Splicer *splicer, Clip clip, Playhead from, Playhead to, int least, int most);
/* Fades `old` into `next` in place, keeping the level however alike they are. `share` runs from 0 to 1. */
void splice_fade(float *old, const float *next, Ramp share, float likeness, int count);

static inline Playhead playhead_after(Playhead head, int frames) {
  return (Playhead){head.place + (int64_t)head.direction * frames, head.direction};
}
