#include "features/stages/chords.h"

static const float DECIMATED_RATE = 5500;
static const float LOWEST_HZ = 55;
static const float HIGHEST_HZ = 1600;
/* Parts the notes of a close chord from about 100 Hz up. */
static const float WINDOW_SECONDS = 0.15F;
/* Above the window's side lobes. */
static const float LEAST_PEAK = 0.035F;
static const float FORGET_SECONDS = 4;
/* A chord that has died away to this share of the loudest of late says no more. */
static const float LEAST_LEVEL = 0.03F;
static const float SILENT_PEAK = 1e-4F;
/* Noise has peaks all over; notes leave most of the spectrum near empty. */
static const float MOST_FILLED = 0.22F;

static const float BASS_NOTE = 48;
static const float BASS_WEIGHT = 0.25F;
static const float FIFTH_IN_BASS = 0.6F;
/* What a change costs, in seconds of a perfect fit against none; less if the root stays. */
static const float CHANGE_COST = 0.02F;
static const float RECOLOUR_COST = 0.012F;

/* A richer chord has to fit better by its handicap. */
static const struct {
  Quality quality;
  float handicap;
} QUALITIES[HEARD_QUALITIES] = {
    {MAJOR_TRIAD, 0},       {MINOR_TRIAD, 0},          {DOMINANT_SEVENTH, 0.02F}, {MAJOR_SEVENTH, 0.03F},
    {MINOR_SEVENTH, 0.03F}, {DIMINISHED_TRIAD, 0.05F}, {SUSPENDED_FOURTH, 0.06F},
};

/* Each note brings its third and fifth harmonics, a fifth and a major third above it. */
static void make_template(float *weights, Quality quality) {
  for (int note = 0; note < 12; ++note) {
    if (!chord_has(chord_on(0, quality), note))
      continue;
    weights[note] += 1;
    weights[(note + 7) % 12] += 0.25F;
    weights[(note + 4) % 12] += 0.08F;
  }
  const float size = sqrtf(scalar_dot(weights, weights, 12));
  for (int note = 0; note < 12; ++note)
    weights[note] /= size;
}

Chords chords_create(Arena *arena, Clock clock) {
  Chords chords = {.clock = clock, .decimation = max_i(1, (int)(clock.rate / DECIMATED_RATE))};
  const float rate = clock.rate / (float)chords.decimation;
  const int frames = (int)(WINDOW_SECONDS * rate);
  band_pass_tune(&chords.filter, LOWEST_HZ, HIGHEST_HZ, clock.rate);
  chords.scratch = arena_floats(arena, clock.hop);
  chords.history = history_create(arena, fft_size_for(frames));
  chords.spectrum = spectrum_create(arena, fft_size_for(frames), rate);
  chords.peaks = peaks_create(arena, chords.spectrum.bin_count / 2);
  for (int q = 0; q < HEARD_QUALITIES; ++q)
    make_template(chords.templates[q], QUALITIES[q].quality);
  return chords;
}

void chords_take(Chords *chords, const float *hop) {
  band_pass_run(&chords->filter, hop, chords->scratch, chords->clock.hop);
  int kept = 0;
  for (int i = 0; i < chords->clock.hop; ++i) {
    if (++chords->skipped < chords->decimation)
      continue;
    chords->skipped = 0;
    chords->scratch[kept++] = chords->scratch[i];
  }
  history_write(&chords->history, chords->scratch, kept);
}

/* False if there are no notes. `bass` is 1 for the lowest strong one, less the higher that lies. */
static bool gather(Chords *chords, float *bass) {
  const Spectrum *spectrum = &chords->spectrum;
  const int bins = spectrum_bins_below(spectrum, HIGHEST_HZ);
  const float filled = sqrtf(kernel_dot(spectrum->magnitude, spectrum->magnitude, bins) / (float)bins);
  if (spectrum->peak < max_f(LEAST_LEVEL * chords->loudest, SILENT_PEAK) ||
      filled > MOST_FILLED * spectrum->peak)
    return false;
  peaks_find(&chords->peaks, spectrum, HIGHEST_HZ, LEAST_PEAK);
  kernel_clear(chords->shares, 12);
  float total = 0;
  bool has_bass = false;
  for (const Peak *peak = chords->peaks.items; peak < chords->peaks.items + chords->peaks.count; ++peak) {
    if (peak->hz < LOWEST_HZ)
      continue;
    const float note = hz_to_note(peak->hz, 440);
    const float weight = powf(peak->amplitude / spectrum->peak, 0.7F);
    chords->shares[round_i(note) % 12] += weight;
    total += weight;
    if (!has_bass && peak->amplitude > 0.2F * spectrum->peak) {
      bass[round_i(note) % 12] = clamp_f(1 - (note - BASS_NOTE) / 16, 0.2F, 1);
      has_bass = true;
    }
  }
  for (int i = 0; total > 0 && i < 12; ++i)
    chords->shares[i] /= total;
  return total > 0;
}

static float fit_of(const Chords *chords, const float *bass, int root, int quality) {
  float match = 0;
  for (int note = 0; note < 12; ++note)
    match += chords->templates[quality][note] * chords->shares[(root + note) % 12];
  const float in_bass = bass[root] + FIFTH_IN_BASS * bass[(root + 7) % 12];
  return match / sqrtf(scalar_dot(chords->shares, chords->shares, 12)) + BASS_WEIGHT * in_bass -
         1 * QUALITIES[quality].handicap;
}

/* The forward half of Viterbi's algorithm, as for the pitch. */
void chords_find(Chords *chords, float frame_seconds) {
  spectrum_take(&chords->spectrum, history_last(&chords->history, chords->spectrum.frames));
  chords->loudest = min_f(
      max_f(chords->spectrum.peak, flush_tiny(chords->loudest * (1 - frame_seconds / FORGET_SECONDS))), 1);
  float bass[12] = {0};
  chords->tonal = gather(chords, bass);
  if (!chords->tonal)
    return;
  /* A chord that has just been struck says more than one that is fading. */
  const float weight = frame_seconds * powf(min_f(chords->spectrum.peak / chords->loudest, 1), 0.5F);
  int best = 0;
  for (int root = 0; root < 12; ++root) {
    float *costs = chords->costs + root * HEARD_QUALITIES;
    float way = CHANGE_COST;
    for (int q = 0; q < HEARD_QUALITIES; ++q)
      way = min_f(way, costs[q] + RECOLOUR_COST);
    for (int q = 0; q < HEARD_QUALITIES; ++q) {
      costs[q] = min_f(costs[q], way) - weight * fit_of(chords, bass, root, q);
      best = costs[q] < chords->costs[best] ? root * HEARD_QUALITIES + q : best;
    }
  }
  const float least = chords->costs[best];
  for (int i = 0; i < HEARD_CHORDS; ++i)
    chords->costs[i] -= least;
  chords->chord = chord_on(best / HEARD_QUALITIES, QUALITIES[best % HEARD_QUALITIES].quality);
}
