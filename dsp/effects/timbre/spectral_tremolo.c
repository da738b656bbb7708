/* Every band pulses at a rate of its own, which a vector feature sets: a shimmer that travels through the
 * sound (DAFX, section 9.4.4). */
#include "effects/key_frames.h"

enum { RATE = KEY_FRAME_PARAM_COUNT, SPREAD, STAGGER, DEPTH, PARAM_COUNT };

/* Any faster, and the window would smooth the pulse away. */
#define FASTEST_HZ 14.0F

static const DescantParam PARAMS[PARAM_COUNT] = {
    KEY_FRAME_PARAMS(VECTOR_ENVELOPE),
    [RATE] = {{"rate", "Rate", "Of a band where the curve is in its middle."},
              .unit = "Hz",
              .max = FASTEST_HZ,
              .initial = 4},
    [SPREAD] = {{"spread", "Spread",
                 "How much faster it is where the curve is highest, and slower where lowest."},
                .unit = "octaves",
                .min = -2,
                .max = 2,
                .initial = 1},
    [STAGGER] = {{"stagger", "Stagger", "How far each band's pulse is ahead of the one an octave below."},
                 .unit = "turns",
                 .min = -1,
                 .max = 1},
    [DEPTH] = {{"depth", "Depth", "The share of a band's level that a dip takes away."},
               .max = 1,
               .initial = 0.7F},
};

static const float SETTLING_TURNS = 0.03F;

typedef struct {
  KeyFrames keys;
  float turns[MOST_KEY_BANDS];
  float *gains;
} SpectralTremolo;

static void *create(Arena *arena, const EffectSetup *setup) {
  SpectralTremolo self = {.keys = key_frames_create(arena, setup)};
  self.gains = arena_floats(arena, self.keys.shape.bin_count);
  return arena_keep(arena, &self, sizeof self);
}

static void transform(void *state, Frame *frame, const EffectHop *hop) {
  SpectralTremolo *self = state;
  const float *values = hop->values;
  float gains[MOST_KEY_BANDS];
  key_frames_advance(&self->keys, hop);
  for (int band = 0; band < self->keys.band_count; ++band) {
    const float hz = min_f(values[RATE] * exp2f(values[SPREAD] * self->keys.curve[band]), FASTEST_HZ);
    self->turns[band] = fraction_of(self->turns[band] + hz * frame->shape.step_seconds);
    /* Stopped, it comes to rest on its crest. */
    if (hz == 0)
      self->turns[band] = approach(self->turns[band], roundf(self->turns[band]), SETTLING_TURNS);
    const float ahead = values[STAGGER] * (float)band / values[KEY_RESOLUTION];
    gains[band] = 1 - values[DEPTH] * (1 - cosf(2 * PI_F * (self->turns[band] + ahead))) / 2;
  }
  key_frames_spread(&self->keys, gains, self->gains);
  frame_filter(frame, self->gains);
}

const DescantEffect EFFECT_SPECTRAL_TREMOLO = {
    .name = {"spectralTremolo", "Spectral tremolo", "Makes each band pulse at a rate of its own."},
    .attribute = "timbre",
    .params = PARAMS,
    .param_count = PARAM_COUNT,
    .needs = key_frames_needs,
    .feature = key_frames_feature,
    .create = create,
    .transform = transform,
};
