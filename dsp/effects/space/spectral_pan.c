/* Gives every frequency a place of its own, at constant power (DAFX, equations 9.86 and 9.87). A smooth curve
 * wraps the listener in one sound, and a jagged one splits it into several. */
#include "effects/key_frames.h"

enum { WIDTH = KEY_FRAME_PARAM_COUNT, PAN, PARAM_COUNT };

static const DescantParam PARAMS[PARAM_COUNT] = {
    KEY_FRAME_PARAMS(VECTOR_ENVELOPE),
    [WIDTH] = {{"width", "Width",
                "How far to the right the top of the curve goes, and its bottom to the left."},
               .min = -1,
               .max = 1,
               .initial = 0.7F},
    [PAN] = {{"pan", "Pan", "Where its middle goes."}, .min = -1, .max = 1},
};

typedef struct {
  KeyFrames keys;
  float *curve;
} SpectralPan;

static void *create(Arena *arena, const EffectSetup *setup) {
  SpectralPan self = {.keys = key_frames_create(arena, setup)};
  self.curve = arena_floats(arena, self.keys.shape.bin_count);
  return arena_keep(arena, &self, sizeof self);
}

static void transform(void *state, Frame *frame, const EffectHop *hop) {
  SpectralPan *self = state;
  key_frames_advance(&self->keys, hop);
  key_frames_spread(&self->keys, self->keys.curve, self->curve);
  for (int k = 0; k < frame->shape.bin_count; ++k) {
    const float pan = clamp_f(hop->values[PAN] + hop->values[WIDTH] * self->curve[k], -1, 1);
    const Complex sides[2] = {frame->bins[0][k], frame->bins[1][k]};
    float gains[2];
    stereo_pan(pan, gains);
    /* A stereo sound narrows as it moves aside, so that neither of its channels is lost. */
    for (int side = 0; side < 2; ++side)
      frame->bins[side][k] =
          complex_scaled(complex_lerp(sides[side], sides[1 - side], fabsf(pan) / 2), gains[side]);
  }
}

const DescantEffect EFFECT_SPECTRAL_PAN = {
    .name = {"spectralPan", "Spectral pan",
             "Spreads the frequencies of a sound from side to side, by a vector feature."},
    .attribute = "space",
    .params = PARAMS,
    .param_count = PARAM_COUNT,
    .needs = key_frames_needs,
    .feature = key_frames_feature,
    .create = create,
    .transform = transform,
};
