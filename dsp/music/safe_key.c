#include "music/safe_key.h"

#include "base/maths.h"

/* The share of the voices by which another key has to be expected to do better than the shifted key that they
 * are in, or than the key in use. */
static const float LEAD = 0.15F;
static const float FIRST_LEAD = 0.02F;

enum { MOST_WEIGHED_VOICES = 4 };

int safe_key_shift(const Scale *scale, int note, const float degree_odds[12], const int *steps, int voices,
                   int present) {
  voices = min_i(voices, MOST_WEIGHED_VOICES);
  /* Each voice's interval, if the note is on each degree. */
  float intervals[12][MOST_WEIGHED_VOICES];
  for (int degree = 0; degree < 12; ++degree)
    for (int v = 0; v < voices; ++v) {
      const float from = (float)(60 + scale->tonic + degree);
      intervals[degree][v] = scale_harmony(scale, from, steps[v]) - from;
    }
  const int own = wrap_i(note - scale->tonic - present, 12);
  int best = own;
  float most = 0;
  for (int degree = 0; degree < 12; ++degree) {
    float right = degree == own ? (present == 0 ? FIRST_LEAD : LEAD) * (float)voices : 0;
    for (int truth = 0; truth < 12; ++truth)
      for (int v = 0; v < voices; ++v)
        right += intervals[truth][v] == intervals[degree][v] ? degree_odds[truth] : 0;
    /* Between equals, the likelier degree. */
    right += 0.01F * degree_odds[degree];
    if (right > most) {
      most = right;
      best = degree;
    }
  }
  return wrap_i(note - scale->tonic - best, 12);
}
