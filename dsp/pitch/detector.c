#include "pitch/detector.h"

#include "base/param.h"
#include "pitch/pitch.h"

/* An estimate at the very edge of the range may fall a little outside it. */
static const float RANGE_SLACK = 1.02F;
/* A high note fills the list with its own multiples, all as strong; those are the ones to drop. */
static const float HANDICAP_PER_PLACE = 0.02F;

static const float LOWEST_COARSE_RATE = 7000;
static const float COARSE_SAMPLES_PER_PERIOD = 5;

#define POINT_TO(name) &(name),
static const Detector *const REGISTRY[] = {DETECTORS(POINT_TO)};

const Detector *detector_at(int index) {
  return REGISTRY[index];
}

CHOICE_FUNCTION(detector_name, REGISTRY, &REGISTRY[index]->name)

void candidates_offer(PitchCandidates *candidates, const PitchInput *input, PitchCandidate candidate) {
  if (candidate.hz * RANGE_SLACK < input->min_hz || candidate.hz > input->max_hz * RANGE_SLACK)
    return;
  if (candidates->count == MOST_CANDIDATES) {
    int weakest = MOST_CANDIDATES;
    float least = candidate.strength - HANDICAP_PER_PLACE * MOST_CANDIDATES;
    for (int i = 0; i < MOST_CANDIDATES; ++i) {
      const float merit = candidates->items[i].strength - HANDICAP_PER_PLACE * (float)i;
      weakest = merit < least ? i : weakest;
      least = min_f(merit, least);
    }
    if (weakest == MOST_CANDIDATES)
      return;
    for (int i = weakest; i + 1 < MOST_CANDIDATES; ++i)
      candidates->items[i] = candidates->items[i + 1];
    --candidates->count;
  }
  candidates->items[candidates->count++] = candidate;
}

int decimation_for(Clock clock, float max_hz) {
  return max_i(1, (int)(clock.rate / max_f(LOWEST_COARSE_RATE, COARSE_SAMPLES_PER_PERIOD * max_hz)));
}

float coarse_rate_limit(Clock clock) {
  return clock.rate / (float)decimation_for(clock, HIGHEST_PITCH_HZ);
}
