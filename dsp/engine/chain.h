#pragma once

#include "engine/slot.h"
#include "mapping/mapping.h"

struct DescantChain {
  Clock clock;
  Slot *slots;
  int slot_count;
  Mapping *mappings;
  int mapping_count;
  unsigned needs[SOUND_SOURCES];
};

static inline bool rate_is_supported(double sample_rate) {
  return sample_rate >= DESCANT_MIN_SAMPLE_RATE && sample_rate <= DESCANT_MAX_SAMPLE_RATE;
}

/* Both do nothing for NULL, the empty chain. */
void chain_tick(DescantChain *chain, const Sources *sources);
void chain_process(DescantChain *chain, Stereo sound, Span span);
