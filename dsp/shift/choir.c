#include "shift/choir.h"

#include <string.h>

#include "base/kernels.h"

static const float JOIN_SECONDS = 0.02F;

Choir choir_create(Arena *arena, Clock clock, const Shifter *shifter, float latest_seconds) {
  Choir choir = {.clock = clock, .shifter = shifter, .headroom = headroom_create(clock)};
  choir.shifter_state = shifter->create(arena, clock);
  choir.mix = mono_mix_create(arena, clock);
  choir.wet = stereo_create(arena, clock);
  choir.scratch = arena_floats(arena, clock.hop);
  for (int v = 0; v < MOST_VOICES; ++v)
    choir.voices[v].delay = drifting_delay_create(arena, clock, latest_seconds);
  return choir;
}

/* Returns how many are singing, counting those that fade by their power. */
static float seat_voices(Choir *choir, const ChoirPart parts[MOST_VOICES]) {
  const float step = choir->started ? choir->clock.hop_seconds / JOIN_SECONDS : 1;
  float singers = 0;
  for (int v = 0; v < MOST_VOICES; ++v) {
    ChoirVoice *voice = &choir->voices[v];
    if (parts[v].shift.active && !voice->active) {
      history_clear(&voice->delay.history);
      drifting_delay_jump(&voice->delay, parts[v].late_seconds);
    }
    voice->active = parts[v].shift.active || voice->presence > 0;
    voice->presence = approach(voice->presence, parts[v].shift.active, step);
    singers += voice->presence * voice->presence;
  }
  return singers;
}

/* The share of the input that a voice does not carry. A late one leaves the start of a note to the shared
 * path until it has come in, or there would be a hole after each consonant. */
static float left_out_by(const Choir *choir, const ChoirVoice *voice) {
  const float hops = min_f(voice->delay.frames / (float)choir->clock.hop, CHOIR_MEMORY_HOPS - 2);
  return 1 - min_f(choir->past_pitched[0], lerp_at(choir->past_pitched, hops));
}

void choir_tick(Choir *choir, const Pitch *pitch, const ChoirPart parts[MOST_VOICES], float dry) {
  const bool first = !choir->started;
  /* Sixteen voices are together as loud as one. */
  const float share = 1 / sqrtf(max_f(seat_voices(choir, parts), 1));
  ShiftControl controls[MOST_VOICES];
  for (int v = 0; v < MOST_VOICES; ++v) {
    controls[v] = parts[v].shift;
    controls[v].active = choir->voices[v].active;
  }
  memmove(choir->past_pitched + 1, choir->past_pitched, sizeof(float) * (CHOIR_MEMORY_HOPS - 1));
  choir->past_pitched[0] = 1 - choir->shifter->tick(choir->shifter_state, pitch, controls);
  const bool resting = kernel_peak(choir->past_pitched, CHOIR_MEMORY_HOPS) == 0;

  float power[2] = {0, 0};
  for (int v = 0; v < MOST_VOICES; ++v) {
    ChoirVoice *voice = &choir->voices[v];
    if (!voice->active)
      continue;
    if (resting)
      drifting_delay_jump(&voice->delay, parts[v].late_seconds);
    drifting_delay_aim(&voice->delay, parts[v].late_seconds);
    const float left_out = left_out_by(choir, voice);
    for (int side = 0; side < 2; ++side) {
      const float gain = parts[v].gain[side] * voice->presence * share;
      ramp_follow(&voice->gain[side], gain, choir->clock, first);
      power[side] += gain * left_out * gain * left_out;
    }
  }
  /* A consonant is sounded once for all voices, in step with the dry one so that the two cannot comb, and
   * only loud enough to bring their sum up to what separate singers would make. */
  for (int side = 0; side < 2; ++side)
    ramp_follow(&choir->unpitched[side], sqrtf(dry * dry + power[side]) - dry, choir->clock, first);
  ramp_follow(&choir->dry, dry, choir->clock, first);
  choir->started = true;
}

void choir_process(Choir *choir, Stereo sound, Span span) {
  const float *mono = mono_mix_run(&choir->mix, sound, span);
  choir->shifter->hear(choir->shifter_state, mono, span);
  for (int side = 0; side < 2; ++side) {
    float *dry = sound.channel[side] + span.offset;
    kernel_scale(dry, dry, choir->dry, span);
    kernel_scale(choir->wet.channel[side] + span.offset, mono, choir->unpitched[side], span);
  }
  for (int v = 0; v < MOST_VOICES; ++v) {
    ChoirVoice *voice = &choir->voices[v];
    if (!voice->active)
      continue;
    choir->shifter->sing(choir->shifter_state, v, choir->scratch, span);
    drifting_delay_run(&voice->delay, choir->scratch, span);
    for (int side = 0; side < 2; ++side)
      kernel_mix(choir->wet.channel[side] + span.offset, choir->scratch, voice->gain[side], span);
  }
  headroom_add(&choir->headroom, sound, choir->wet, span);
}
