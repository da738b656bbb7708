#include "music/note_model.h"

#include "base/maths.h"
#include "music/fitted/fitted.h"

/* As in scripts/fit/notes.mjs. */
static const float LEAST_SPREAD = 0.06F;

static float bounded_exp(float x) {
  return expf(clamp_f(x, -20, 20));
}

NoteEstimate note_model_estimate(const Contour *contour) {
  float cues[CONTOUR_CUES];
  float outputs[3 * NOTE_GUESSES + 1];
  contour_cues(contour, cues);
  network_run(&NOTE_NETWORK, cues, outputs);
  NoteEstimate estimate = {.onset = 1 / (1 + bounded_exp(-outputs[3 * NOTE_GUESSES]))};
  float total = 0;
  for (int i = 0; i < NOTE_GUESSES; ++i) {
    const float *output = outputs + 3 * i;
    estimate.guesses[i] = (NoteGuess){bounded_exp(output[0]), contour->pitches[contour->newest] + output[1],
                                      LEAST_SPREAD + bounded_exp(output[2])};
    total += estimate.guesses[i].weight;
  }
  for (int i = 0; i < NOTE_GUESSES; ++i)
    estimate.guesses[i].weight /= total;
  return estimate;
}

NoteGuess note_estimate_peak(const NoteEstimate *estimate) {
  NoteGuess peak = estimate->guesses[0];
  for (const NoteGuess *guess = estimate->guesses; guess < estimate->guesses + NOTE_GUESSES; ++guess)
    if (guess->weight / guess->spread > peak.weight / peak.spread)
      peak = *guess;
  return peak;
}
