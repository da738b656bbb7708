/* Where each frequency of a new voice takes its level from in the old one (DAFX, section 10.4.2). */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "base/polyline.h"

typedef struct {
  float formant;       /* the ratio by which everything moves */
  float rise_hz;       /* and then this much more */
  const Polyline *map; /* from new frequencies to old ones, before both; may be NULL */
} Timbre;

#define SAME_TIMBRE ((Timbre){1, 0, NULL})

static inline bool timbre_is_same(const Timbre *timbre) {
  return timbre->formant == 1 && timbre->rise_hz == 0 && !timbre->map;
}

static inline float timbre_source_hz(const Timbre *timbre, float hz) {
  const float plain = max_f(hz - timbre->rise_hz, 0) / timbre->formant;
  return timbre->map ? polyline_at(timbre->map, plain) : plain;
}
