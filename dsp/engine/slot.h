/* One effect in a chain, with its controls and its bypass. */
#pragma once

#include "engine/controls.h"

typedef struct {
  Clock clock;
  const DescantEffect *effect;
  void *state;
  Controls controls;
  int latency;
  bool bypass;
  float bypassed;
  Ramp bypass_share;
  /* The input, delayed as the effect delays it, so that bypassing moves nothing in time. */
  History untouched[2];
  Stereo aligned;
} Slot;

Slot slot_create(Arena *arena, Clock clock, const DescantEffectSpec *spec, uint32_t seed);
/* `hop` needs all but the slot's own values. Returns whether they moved. */
bool slot_tick(Slot *slot, EffectHop hop);
void slot_process(Slot *slot, Stereo sound, Span span);
