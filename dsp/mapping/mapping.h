/* Turns features and gestures into the value of one control: each input is normalised and weighted, their sum
 * is clipped to 0..1, smoothed, and fitted to the mapping's range. */
#pragma once

#include "features/analysis.h"

enum { SOUND_SOURCES = DESCANT_OUTPUT + 1 };

/* Everything that a mapping can listen to. */
typedef struct {
  Analysis sounds[SOUND_SOURCES];
  float gestures[DESCANT_GESTURES];
} Sources;

typedef struct {
  DescantMappingSpec spec; /* with its own copy of the inputs */
  float *levels;           /* each input, normalised */
  float lag, value;
  bool started;
} Mapping;

bool mapping_inputs_exist(const DescantMappingSpec *spec);
Mapping mapping_create(Arena *arena, Clock clock, const DescantMappingSpec *spec);
void mapping_add_needs(const Mapping *mapping, unsigned needs[SOUND_SOURCES]);
/* Once a hop. Returns the control's value. */
float mapping_tick(Mapping *mapping, const Sources *sources);
