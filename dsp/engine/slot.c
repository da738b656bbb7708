#include "engine/slot.h"

#include "base/kernels.h"

static const DescantData NO_DATA[DESCANT_MOST_DATA];
static const float BYPASS_SECONDS = 0.02F;

Slot slot_create(Arena *arena, Clock clock, const DescantEffectSpec *spec, uint32_t seed) {
  float values[MOST_PARAMS];
  controls_first_values(spec->effect, spec->values, values);
  const EffectSetup setup = {clock, seed, values, spec->data ? spec->data : NO_DATA};
  Slot slot = {.clock = clock, .effect = spec->effect, .bypass = spec->bypass};
  slot.state = spec->effect->create(arena, &setup);
  slot.controls = controls_create(arena, clock, spec->effect, values);
  slot.latency = spec->effect->latency ? spec->effect->latency(&setup) : 0;
  for (int side = 0; side < 2; ++side)
    slot.untouched[side] = history_create(arena, slot.latency + clock.hop);
  slot.aligned = stereo_create(arena, clock);
  return slot;
}

bool slot_tick(Slot *slot, EffectHop hop) {
  const bool first = !slot->controls.started;
  slot->bypassed =
      approach(slot->bypassed, slot->bypass, first ? 1 : slot->clock.hop_seconds / BYPASS_SECONDS);
  ramp_follow(&slot->bypass_share, ease(slot->bypassed), slot->clock, first);
  hop.values = slot->controls.values;
  hop.first = first;
  hop.moved = controls_tick(&slot->controls);
  Pitch heard = *hop.pitch;
  heard.age -= (float)slot->latency / slot->clock.rate;
  slot->effect->tick(slot->state, &hop);
  if (slot->bypassed > 0.5F)
    *hop.pitch = heard;
  return hop.moved;
}

void slot_process(Slot *slot, Stereo sound, Span span) {
  const bool blending = slot->bypass_share.from > 0 || slot->bypass_share.to > 0;
  for (int side = 0; side < 2 && (blending || slot->latency > 0); ++side) {
    History *untouched = &slot->untouched[side];
    history_write(untouched, sound.channel[side] + span.offset, span.frames);
    kernel_copy(slot->aligned.channel[side] + span.offset,
                history_last(untouched, slot->latency + span.frames), span.frames);
  }
  /* A bypassed effect keeps running, so that it comes back in step with the sound. */
  slot->effect->process(slot->state, sound, span);
  if (blending)
    stereo_blend(sound, slot->aligned, slot->bypass_share, span);
}
