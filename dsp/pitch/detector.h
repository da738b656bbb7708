/* A detector proposes pitches for the newest sound; the tracker chooses among them over time. */
#pragma once

#include "base/clock.h"
#include "base/history.h"
#include "descant.h"

/* What the tracker has prepared, up to the end of the hop. */
typedef struct {
  Clock clock;
  float min_hz, max_hz;
  History band;   /* the low harmonics without rumble, at the full rate */
  History coarse; /* the same, keeping one sample in `decimation` */
  int decimation;
  float filter_seconds; /* the delay of both */
  float last_hz;        /* the tracker's choice a hop ago, or 0 */
} PitchInput;

typedef struct {
  float hz;
  float strength; /* 1 for a wave that repeats exactly */
} PitchCandidate;

enum { MOST_CANDIDATES = 12 };

typedef struct {
  PitchCandidate items[MOST_CANDIDATES];
  int count;
} PitchCandidates;

typedef struct {
  float hz, age;
} RefinedPitch;

typedef struct {
  DescantName name;
  void *(*create)(Arena *arena, Clock clock);
  /* Hands what it finds to `candidates_offer`. */
  void (*propose)(void *state, const PitchInput *input, PitchCandidates *candidates);
  RefinedPitch (*refine)(void *state, const PitchInput *input, PitchCandidate chosen);
} Detector;

/* The registry. */
#define DETECTORS(X) X(DETECTOR_AUTO)

#define DECLARE_DETECTOR(name) extern const Detector name;
DETECTORS(DECLARE_DETECTOR)

#define INDEX_DETECTOR(name) name##_INDEX,
enum { DETECTORS(INDEX_DETECTOR) DETECTOR_COUNT };

const Detector *detector_at(int index);
const DescantName *detector_name(int index);

/* Keeps a candidate if it is within the range and, once the list is full, among the best. Offer the highest
 * first. */
void candidates_offer(PitchCandidates *candidates, const PitchInput *input, PitchCandidate candidate);

int decimation_for(Clock clock, float max_hz);
/* The most samples a second that `coarse` can hold. */
float coarse_rate_limit(Clock clock);
