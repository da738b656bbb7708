#include "engine/slot.h"

#include "base/kernels.h"

static const DescantData NO_DATA[DESCANT_MOST_DATA];
static const float BYPASS_SECONDS = 0.02F;

static int delay_of(const Slot *slot) {
  return slot->closes ? frame_shape(slot->clock).window : slot->latency;
}

static void join_stage(Arena *arena, Slot *slot, const Slot *before, const DescantEffect *next) {
  slot->opens = !before;
  slot->closes = !next || !next->transform;
  slot->stage = before ? before->stage : spectral_stage_create(arena, slot->clock);
  slot->latency = slot->opens ? frame_shape(slot->clock).window : 0;
}

Slot slot_create(Arena *arena, Clock clock, const DescantEffectSpec *spec, uint32_t seed, const Slot *before,
                 const DescantEffect *next) {
  float values[MOST_PARAMS];
  controls_first_values(spec->effect, spec->values, values);
  /* Effects that share a stage are all as late as the first of them. */
  const bool joins = spec->effect->transform && before->effect && before->effect->transform;
  const int late = joins ? before->late : before->late + delay_of(before);
  const EffectSetup setup = {clock, seed, values, spec->data ? spec->data : NO_DATA, late};
  Slot slot = {.clock = clock,
               .effect = spec->effect,
               .late = late,
               .bypass = spec->bypass,
               .headroom = headroom_create(clock)};
  slot.state = spec->effect->create(arena, &setup);
  slot.controls = controls_create(arena, clock, spec->effect, values);
  slot.latency = spec->effect->latency ? spec->effect->latency(&setup) : 0;
  if (spec->effect->transform)
    join_stage(arena, &slot, joins ? before : NULL, next);
  for (int side = 0; side < 2; ++side)
    slot.untouched[side] = history_create(arena, slot.latency + clock.hop);
  slot.aligned = stereo_create(arena, clock);
  return slot;
}

float slot_tail(const Slot *slot) {
  const float own = slot->effect->tail ? slot->effect->tail(slot->controls.values) : 0;
  /* A changed frame may fill its whole window. */
  const float smear = slot->opens ? (float)slot->latency / slot->clock.rate : 0;
  return max_f(own + smear, slot->ringing);
}

static void tick_spectral(Slot *slot, const EffectHop *hop) {
  if (slot->opens)
    spectral_stage_open(slot->stage, hop->pitch);
  SpectralStage *stage = slot->stage;
  stage->least_bypassed = slot->opens ? slot->bypassed : min_f(stage->least_bypassed, slot->bypassed);
  if (slot->closes)
    ramp_follow(&stage->bypass_share, ease(stage->least_bypassed), slot->clock, hop->first);
  if (!spectral_stage_is_due(slot->stage))
    return;
  if (slot->bypassed > 0)
    spectral_stage_keep(slot->stage);
  slot->effect->transform(slot->state, &slot->stage->frame, hop);
  if (slot->bypassed > 0)
    spectral_stage_restore(slot->stage, slot->bypassed);
  if (slot->closes)
    spectral_stage_close(slot->stage);
}

bool slot_tick(Slot *slot, EffectHop hop) {
  const bool first = !slot->controls.started;
  slot->bypassed =
      approach(slot->bypassed, slot->bypass, first ? 1 : slot->clock.hop_seconds / BYPASS_SECONDS);
  slot->ringing =
      (slot->controls.moving && !first ? slot_tail(slot) : slot->ringing) - slot->clock.hop_seconds;
  hop.values = slot->controls.values;
  hop.first = first;
  hop.moved = controls_tick(&slot->controls);
  Pitch heard = *hop.pitch;
  heard.age -= (float)slot->latency / slot->clock.rate;
  if (slot->effect->tick)
    slot->effect->tick(slot->state, &hop);
  if (slot->stage) {
    tick_spectral(slot, &hop);
    return hop.moved;
  }
  ramp_follow(&slot->bypass_share, ease(slot->bypassed), slot->clock, first);
  if (slot->bypassed > 0.5F)
    *hop.pitch = heard;
  return hop.moved;
}

static void bypass_surround(const Slot *slot, Span span) {
  const Surround ring = slot->effect->surround(slot->state);
  for (int c = 0; c < ring.count; ++c) {
    float *samples = ring.channel[c] + span.offset;
    kernel_scale(samples, samples, ramp_rest(slot->bypass_share), span);
    if (c < 2)
      kernel_mix(samples, slot->aligned.channel[c] + span.offset, slot->bypass_share, span);
  }
}

void slot_process(Slot *slot, Stereo sound, Span span) {
  if (slot->effect->render || (slot->stage && !slot->opens))
    return;
  if (slot->stage)
    slot->bypass_share = slot->stage->bypass_share;
  const bool blending = slot->bypass_share.from > 0 || slot->bypass_share.to > 0;
  const bool guarded = slot->effect->swells || slot->stage;
  for (int side = 0; side < 2 && (blending || guarded || slot->latency > 0); ++side) {
    History *untouched = &slot->untouched[side];
    history_write(untouched, sound.channel[side] + span.offset, span.frames);
    kernel_copy(slot->aligned.channel[side] + span.offset,
                history_last(untouched, slot->latency + span.frames), span.frames);
  }
  /* A bypassed effect keeps running, so that it comes back in step with the sound. */
  if (slot->stage)
    spectral_stage_process(slot->stage, sound, span);
  else
    slot->effect->process(slot->state, sound, span);
  if (guarded)
    headroom_guard(&slot->headroom, sound, slot->aligned, span);
  if (blending)
    stereo_blend(sound, slot->aligned, slot->bypass_share, span);
  if (blending && slot->effect->surround)
    bypass_surround(slot, span);
}
