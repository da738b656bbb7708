/* Bends the frequency axis by the running sum of a vector feature (DAFX, equations 9.80 to 9.82), which turns
 * a voice into a bell or a creature. Each peak moves whole, with a phase that runs on, so partials stay
 * partials. */
#include "base/kernels.h"
#include "effects/key_frames.h"
#include "spectral/outline.h"
#include "spectral/peaks.h"

enum { DEPTH = KEY_FRAME_PARAM_COUNT, BEND, TOP, KEEP_FORMANTS, PARAM_COUNT };

static const DescantParam PARAMS[PARAM_COUNT] = {
    KEY_FRAME_PARAMS(VECTOR_ENVELOPE),
    [DEPTH] = {{"depth", "Depth", "The share of the way to the fully bent axis; 0 changes nothing."},
               .max = 1},
    [BEND] = {{"bend", "Bend",
               "The log2 of how far partials are crowded together where the curve is highest."},
              .min = -3,
              .max = 3,
              .initial = 1},
    [TOP] = {{"top", "Top", "The axis is bent below this, and pinned there."},
             .unit = "Hz",
             .min = 500,
             .max = 20000,
             .initial = 6000},
    [KEEP_FORMANTS] = {{"keepFormants", "Keep formants",
                        "0 warps the whole spectrum, and 1 the source alone, under the same vowel."},
                       .max = 1},
};

static const float UNPITCHED_WIDTH_HZ = 400;
/* A peak that no longer moves turns back to its own phase by this much a frame. */
static const float SETTLING_TURNS = 0.02F;

typedef struct {
  KeyFrames keys;
  Outline outline;
  float *sources; /* by bin: where it reads from */
  float *magnitude;
  float *turns, *next_turns; /* by bin: how far its peak has been turned */
  Complex *warped[2];
} SpectralWarp;

static void *create(Arena *arena, const EffectSetup *setup) {
  SpectralWarp self = {.keys = key_frames_create(arena, setup)};
  const int count = self.keys.shape.bin_count;
  self.outline = outline_create(arena, count);
  self.sources = arena_floats(arena, count);
  self.magnitude = arena_floats(arena, count);
  self.turns = arena_floats(arena, count);
  self.next_turns = arena_floats(arena, count);
  for (int side = 0; side < 2; ++side)
    self.warped[side] = frame_bins_create(arena, self.keys.shape);
  return arena_keep(arena, &self, sizeof self);
}

static unsigned needs(const float *values, DescantSource source) {
  return key_frames_needs(values, source) |
         (source == DESCANT_INPUT && values[KEEP_FORMANTS] > 0 ? NEEDS_PITCH : 0U);
}

static void bend_axis(SpectralWarp *self, const float *values) {
  const FrameShape shape = self->keys.shape;
  float slopes[MOST_KEY_BANDS];
  for (int band = 0; band < self->keys.band_count; ++band)
    slopes[band] = exp2f(values[BEND] * self->keys.curve[band]);
  float *sums = self->sources;
  key_frames_spread(&self->keys, slopes, sums);
  sums[0] = 0;
  for (int k = 1; k < shape.bin_count; ++k)
    sums[k] += sums[k - 1];
  const float top = min_f(values[TOP] / shape.bin_hz, (float)shape.bin_count - 1.001F);
  const float scale = top / lerp_at(sums, top);
  for (int k = 0; k < shape.bin_count; ++k)
    self->sources[k] = (float)k < top ? lerp((float)k, scale * sums[k], values[DEPTH]) : (float)k;
}

static float turn_peak(SpectralWarp *self, int peak, BinMove move) {
  const FrameShape shape = self->keys.shape;
  float turns =
      fraction_of(self->turns[peak] + move.by * (float)shape.step / (float)shape.size + 0.5F) - 0.5F;
  if (fabsf(move.by) < 1e-3F)
    turns = approach(turns, 0, SETTLING_TURNS);
  for (int k = move.first; k < move.end; ++k)
    self->next_turns[k] = turns;
  return turns;
}

static void move_peaks(SpectralWarp *self, const Frame *frame, float keep_formants) {
  const int count = frame->shape.bin_count;
  const float *magnitude = self->magnitude;
  BinMove move = {0};
  for (int peak = min_i(peak_after(magnitude, count, 0), count - 2), below = 0; peak < count;) {
    const int next = peak_after(magnitude, count, peak);
    const float from =
        (float)peak + parabola_top(magnitude[peak - 1], magnitude[peak], magnitude[peak + 1]).offset;
    while (below < count - 2 && self->sources[below + 1] < from)
      ++below;
    const float to =
        (float)below + (from - self->sources[below]) / (self->sources[below + 1] - self->sources[below]);
    move = (BinMove){move.end, peak_end(magnitude, count, peak, next), to - from};
    const float gain = keep_formants > 0 ? powf(outline_gain(&self->outline, from, to), keep_formants) : 1;
    move.factor = complex_scaled(complex_of_turns(turn_peak(self, peak, move)), gain);
    for (int side = 0; side < 2; ++side)
      frame_move(frame->shape, self->warped[side], frame->bins[side], move);
    peak = next;
  }
  kernel_copy(self->turns, self->next_turns, count);
}

static void transform(void *state, Frame *frame, const EffectHop *hop) {
  SpectralWarp *self = state;
  const FrameShape shape = frame->shape;
  key_frames_advance(&self->keys, hop);
  bend_axis(self, hop->values);
  const float energy = frame_power(frame, self->magnitude);
  if (hop->values[KEEP_FORMANTS] > 0)
    outline_find(&self->outline, self->magnitude, frame->pitch_hz / shape.bin_hz,
                 UNPITCHED_WIDTH_HZ / shape.bin_hz);
  for (int k = 0; k < shape.bin_count; ++k)
    self->magnitude[k] = sqrtf(self->magnitude[k]);
  move_peaks(self, frame, hop->values[KEEP_FORMANTS]);
  frame_take_over(frame, self->warped);
  frame_match(frame, energy, 1);
}

const DescantEffect EFFECT_SPECTRAL_WARP = {
    .name = {"spectralWarp", "Spectral warp",
             "Moves the partials along a bent axis, which a vector feature draws."},
    .attribute = "timbre",
    .params = PARAMS,
    .param_count = PARAM_COUNT,
    .needs = needs,
    .feature = key_frames_feature,
    .create = create,
    .transform = transform,
};
