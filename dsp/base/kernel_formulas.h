/* Arithmetic that both forms of a kernel share, as macros so that it serves floats and vectors alike. */
#pragma once

/* Catmull-Rom between b and c. */
#define CUBIC(a, b, c, d, t)                                                                                 \
  ((b) + 0.5F * (t) *                                                                                        \
             ((c) - (a) +                                                                                    \
              (t) * (2.0F * (a)-5.0F * (b) + 4.0F * (c) - (d) + (t) * (3.0F * ((b) - (c)) + (d) - (a)))))

/* Half a Hann window, from 1 at t = -1 to 0 at t = 1. Odd about its middle, so overlapping halves sum to 1.
 */
#define HANN_FALL(t) (0.5F - (t) * (0.78539816F + (t) * (t) * (-0.32079633F + (t) * (t)*0.03539816F)))

/* Below this, about -300 dB, a sample is silence; its square is still a normal float. */
#define SMALLEST_SAMPLE 1e-15F

/* The cubic as four weights, for a reader whose place between samples does not change. */
typedef struct {
  float a, b, c, d;
} CubicWeights;

static inline CubicWeights cubic_weights(float t) {
  return (CubicWeights){t * (-0.5F + t * (1 - 0.5F * t)), 1 + t * t * (1.5F * t - 2.5F),
                        t * (0.5F + t * (2 - 1.5F * t)), t * t * (0.5F * t - 0.5F)};
}
