/* Adds a wet signal to a dry one without passing full scale, and without delay. The sum is turned down
 * smoothly as it nears the top, but never below the dry signal's own peak, so a dry signal alone passes
 * untouched. */
#pragma once

#include "base/stereo.h"

typedef struct {
  float release;
  float sum_excess, dry_excess; /* recent peaks, above the knee */
} Headroom;

Headroom headroom_create(Clock clock);
/* dry = dry + wet, limited. `wet` is overwritten. */
void headroom_add(Headroom *headroom, Stereo dry, Stereo wet, Span span);
