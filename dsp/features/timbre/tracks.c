#include "features/feature.h"
#include "model/sines.h"

typedef struct {
  Lens lens;
  Sines sines;
  int64_t heard; /* the analysis's time, as of the last hop */
} Tracks;

static void *create(Arena *arena, const Analysis *analysis) {
  Tracks self = {.lens = lens_create(arena, analysis->clock)};
  self.sines = sines_create(arena, &self.lens);
  return arena_keep(arena, &self, sizeof self);
}

static void update(void *state, const Analysis *analysis, float *values) {
  Tracks *self = state;
  /* It has not been wanted for a while, and what it remembers is another sound. */
  if (analysis->history.now != self->heard + analysis->clock.hop)
    history_clear(&self->lens.past);
  self->heard = analysis->history.now;
  history_write(&self->lens.past, analysis->mix.mono, analysis->clock.hop);
  if (!lens_tick(&self->lens, &analysis->tracker.pitch))
    return;
  sines_find(&self->sines, &self->lens, NULL);
  for (int t = 0; t < MOST_TRACKS; ++t) {
    values[2 * t] = self->sines.tracks[t].hz;
    values[2 * t + 1] = complex_size(self->sines.tracks[t].sine);
  }
}

static float age(const Analysis *analysis) {
  return (LENS_BEHIND_HOPS + (STFT_HOPS - 1) / 2.0F) * analysis->clock.hop_seconds;
}

const Feature FEATURE_TRACKS = {
    .meter = {{"tracks", "Tracks",
               "Up to 100 partials, each as a frequency in Hz and then an amplitude. A partial keeps its "
               "place for life; a free place holds 0."},
              .min = 0,
              .max = 20000,
              .attribute = "timbre",
              .size = 2 * MOST_TRACKS},
    .needs = NEEDS_PITCH,
    .every_hop = true,
    .create = create,
    .update = update,
    .age = age,
};
