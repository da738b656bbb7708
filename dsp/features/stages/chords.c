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
static const float LEAST_LEVEL = 0.08F;
static const float SILENT_PEAK = 1e-4F;
/* Noise has peaks all over; notes leave most of the spectrum near empty. */
static const float MOST_FILLED = 0.22F;

/* That a note sounds at all says more than how loud it is: a tune on top is louder than its chord. */
static const float COMPRESSION = 0.23F;
/* A note is wholly bass up to C3, and not at all from half an octave above. */
static const float BASS_NOTE = 48;
static const float BASS_FADE_SEMITONES = 6;
/* As a power beside the loudest of late. A knock on the guitar's body is fainter. */
static const float FAINT_BASS = 1e-3F;
static const float BASS_WEIGHT = 0.25F;
static const float ROOT_WEIGHT = 1.4F;
static const float THIRD_HARMONIC = 0.2F;
static const float FIFTH_HARMONIC = 0.12F;
/* What a change costs, in seconds of a perfect fit against none; less if the root stays. */
static const float CHANGE_COST = 0.016F;
static const float RECOLOUR_COST = 0.009F;

/* A richer chord has to fit better by its handicap. */
static const struct {
  Quality quality;
  float handicap;
} QUALITIES[HEARD_QUALITIES] = {
    {MAJOR_TRIAD, 0},        {MINOR_TRIAD, 0},           {DOMINANT_SEVENTH, 0.01F}, {MAJOR_SEVENTH, 0.015F},
    {MINOR_SEVENTH, 0.015F}, {DIMINISHED_TRIAD, 0.025F}, {SUSPENDED_FOURTH, 0.03F},
};

/* Each note brings its third and fifth harmonics, a fifth and a major third above it. */
static void make_template(float *weights, Quality quality) {
  for (int note = 0; note < 12; ++note) {
    if (!chord_has(chord_on(0, quality), note))
      continue;
    weights[note] += note == 0 ? ROOT_WEIGHT : 1;
    weights[(note + 7) % 12] += THIRD_HARMONIC;
    weights[(note + 4) % 12] += FIFTH_HARMONIC;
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

/* False if there are no notes. `bass` gets each pitch class's share of the low ones. */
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
  float total_bass = FAINT_BASS;
  for (const Peak *peak = chords->peaks.items; peak < chords->peaks.items + chords->peaks.count; ++peak) {
    if (peak->hz < LOWEST_HZ)
      continue;
    const float note = hz_to_note(peak->hz, 440);
    const float weight = powf(peak->amplitude / spectrum->peak, COMPRESSION);
    chords->shares[round_i(note) % 12] += weight;
    total += weight;
    const float level = peak->amplitude / chords->loudest;
    const float low = level * level * clamp_f(1 - (note - BASS_NOTE) / BASS_FADE_SEMITONES, 0, 1);
    bass[round_i(note) % 12] += low;
    total_bass += low;
  }
  for (int i = 0; total > 0 && i < 12; ++i) {
    chords->shares[i] /= total;
    bass[i] /= total_bass;
  }
  return total > 0;
}

static float fit_of(const Chords *chords, const float *bass, int root, int quality) {
  float match = 0;
  for (int note = 0; note < 12; ++note)
    match += chords->templates[quality][note] * chords->shares[(root + note) % 12];
  return match / sqrtf(scalar_dot(chords->shares, chords->shares, 12)) + BASS_WEIGHT * bass[root] -
         QUALITIES[quality].handicap;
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
  const float weight = frame_seconds * min_f(chords->spectrum.peak / chords->loudest, 1);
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
