#include "shift/choir.h"

#include <string.h>

#include "base/kernels.h"

static const float JOIN_SECONDS = 0.02F;
/* From this delay on, a copy of a consonant is an echo and not a comb, so the voice carries its own. */
static const float ECHO_SECONDS = 0.03F;

Choir choir_create(Arena *arena, Clock clock, const Shifter *shifter, int voice_count) {
  Choir choir = {
      .clock = clock, .shifter = shifter, .headroom = headroom_create(clock), .voice_count = voice_count};
  choir.shifter_state = shifter->create(arena, clock);
  choir.mix = mono_mix_create(arena, clock);
  choir.wet = stereo_create(arena, clock);
  choir.scratch = arena_floats(arena, clock.hop);
  for (int v = 0; v < voice_count; ++v) {
    choir.voices[v].delay = drifting_delay_create(arena, clock, CHOIR_LATEST_SECONDS);
    choir.voices[v].echo = echo_create(arena, clock);
  }
  return choir;
}

/* Returns how many are singing, counting those that fade by their power. */
static float seat_voices(Choir *choir, const ChoirPart parts[MOST_VOICES]) {
  const float step = choir->started ? choir->clock.hop_seconds / JOIN_SECONDS : 1;
  float singers = 0;
  for (int v = 0; v < choir->voice_count; ++v) {
    ChoirVoice *voice = &choir->voices[v];
    if (parts[v].shift.active && !voice->active) {
      history_clear(&voice->delay.history);
      drifting_delay_jump(&voice->delay, parts[v].late_seconds);
      voice->level = parts[v].level;
    }
    voice->active = parts[v].shift.active || voice->presence > 0;
    voice->presence = approach(voice->presence, parts[v].shift.active, step);
    voice->level = approach(voice->level, parts[v].level, step);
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

/* Adds to `shared_power` what the voice leaves to the shared path, on each side. */
static void tick_voice(const Choir *choir, ChoirVoice *voice, const ChoirPart *part, float share,
                       float shared_power[2]) {
  const bool enters = !voice->sounding;
  voice->sounding = voice->active || echo_rings(&voice->echo);
  if (!voice->sounding) {
    if (!enters)
      echo_stop(&voice->echo);
    return;
  }
  if (kernel_peak(choir->past_pitched, CHOIR_MEMORY_HOPS) == 0)
    drifting_delay_jump(&voice->delay, part->late_seconds);
  drifting_delay_aim(&voice->delay, part->late_seconds);
  echo_aim(&voice->echo, part->echo_seconds, part->feedback, enters);

  const float level = voice->level * voice->presence * share;
  const float left_out = level * left_out_by(choir, voice);
  const float own = clamp_f(2 * part->echo_seconds / ECHO_SECONDS - 1, 0, 1);
  ramp_follow(&voice->intake, level, choir->clock, !choir->started);
  ramp_follow(&voice->unpitched, own * left_out, choir->clock, !choir->started);
  for (int side = 0; side < 2; ++side) {
    const float shared = part->gain[side] * (1 - own) * left_out;
    ramp_follow(&voice->gain[side], part->gain[side], choir->clock, enters);
    shared_power[side] += shared * shared;
  }
}

void choir_tick(Choir *choir, const Pitch *pitch, const ChoirPart parts[MOST_VOICES], float dry) {
  /* Sixteen voices are together as loud as one. */
  const float share = 1 / sqrtf(max_f(seat_voices(choir, parts), 1));
  ShiftControl controls[MOST_VOICES];
  for (int v = 0; v < MOST_VOICES; ++v) {
    controls[v] = parts[v].shift;
    controls[v].active = choir->voices[v].active;
  }
  memmove(choir->past_pitched + 1, choir->past_pitched, sizeof(float) * (CHOIR_MEMORY_HOPS - 1));
  choir->past_pitched[0] = 1 - choir->shifter->tick(choir->shifter_state, pitch, controls);

  float power[2] = {0, 0};
  for (int v = 0; v < choir->voice_count; ++v)
    tick_voice(choir, &choir->voices[v], &parts[v], share, power);
  /* A consonant is sounded once for all voices, in step with the dry one so that the two cannot comb, and
   * only loud enough to bring their sum up to what separate singers would make. */
  for (int side = 0; side < 2; ++side)
    ramp_follow(&choir->unpitched[side], sqrtf(dry * dry + power[side]) - dry, choir->clock, !choir->started);
  ramp_follow(&choir->dry, dry, choir->clock, !choir->started);
  choir->started = true;
}

static void add_voice(Choir *choir, int v, const float *mono, Span span) {
  ChoirVoice *voice = &choir->voices[v];
  float *samples = choir->scratch;
  if (voice->active) {
    choir->shifter->sing(choir->shifter_state, v, samples, span);
    drifting_delay_run(&voice->delay, samples, span);
    kernel_scale(samples, samples, voice->intake, span);
  } else {
    kernel_clear(samples, span.frames);
  }
  if (voice->unpitched.from > 0 || voice->unpitched.to > 0)
    kernel_mix(samples, mono, voice->unpitched, span);
  echo_run(&voice->echo, samples, span);
  for (int side = 0; side < 2; ++side)
    kernel_mix(choir->wet.channel[side] + span.offset, samples, voice->gain[side], span);
}

void choir_process(Choir *choir, Stereo sound, Span span) {
  const float *mono = mono_mix_run(&choir->mix, sound, span);
  choir->shifter->hear(choir->shifter_state, mono, span);
  stereo_scale(sound, choir->dry, choir->dry, span);
  for (int side = 0; side < 2; ++side)
    kernel_scale(choir->wet.channel[side] + span.offset, mono, choir->unpitched[side], span);
  for (int v = 0; v < choir->voice_count; ++v)
    if (choir->voices[v].sounding)
      add_voice(choir, v, mono, span);
  headroom_add(&choir->headroom, sound, choir->wet, span);
}
