/* FitzGerald's separation (DAFX, equations 9.9 and 9.10): a median over time keeps the partials, and one over
 * frequency keeps the hits. The one over time looks back only. */
#include "base/kernels.h"
#include "features/feature.h"

static const float TOP_HZ = 7500;
/* The median takes every other one of them. */
enum { FRAMES = 17 };

typedef struct {
  int bins, newest;
  float *frames, *harmonic, *percussive;
} Separation;

static void *create(Arena *arena, const Analysis *analysis) {
  Separation self = {.bins = spectrum_bins_below(&analysis->spectrum, TOP_HZ)};
  self.frames = arena_floats(arena, FRAMES * self.bins);
  self.harmonic = arena_floats(arena, self.bins);
  self.percussive = arena_floats(arena, self.bins);
  return arena_keep(arena, &self, sizeof self);
}

static void update(void *state, const Analysis *analysis, float *values) {
  Separation *self = state;
  const float *magnitude = analysis->spectrum.magnitude;
  self->newest = (self->newest + 1) % FRAMES;
  kernel_copy(self->frames + self->newest * self->bins, magnitude, self->bins);
  const float *rows[9];
  for (int row = 0; row < 9; ++row)
    rows[row] = self->frames + wrap_i(self->newest - 2 * row, FRAMES) * self->bins;
  kernel_median9(self->harmonic, rows, self->bins);
  spectrum_floor(&analysis->spectrum, self->percussive, self->bins);

  float part = 0;
  for (int k = 0; k < self->bins; ++k) {
    const float percussive = self->percussive[k] * self->percussive[k];
    part += magnitude[k] * magnitude[k] *
            (percussive / (percussive + self->harmonic[k] * self->harmonic[k] + 1e-20F));
  }
  *values = part / max_f(kernel_dot(magnitude, magnitude, self->bins), SILENT_MAGNITUDE * SILENT_MAGNITUDE);
}

const Feature FEATURE_PERCUSSIVENESS = {
    .meter =
        {{"percussiveness", "Percussiveness",
          "The share of the power that is broad and brief rather than narrow and lasting; 0 in silence."},
         .min = 0,
         .max = 1,
         .attribute = "time"},
    .needs = NEEDS_SPECTRUM,
    .turn = THIRD_TURN,
    .create = create,
    .update = update,
};
