/* A curve across the spectrum, from -1 to 1, that a vector feature draws in constant-Q bands. It is taken now
 * and then, as a key frame, and fades from the older to the newer (DAFX, equation 9.79): a curve that
 * followed every frame would be heard as roughness. */
#pragma once

#include "effects/common_params.h"
#include "effects/effect.h"

/* An effect that has one begins its parameters with these. */
enum { KEY_VECTOR, KEY_SOURCE, KEY_TIME, KEY_RESOLUTION, KEY_FRAME_PARAM_COUNT };
enum {
  VECTOR_ENVELOPE,
  VECTOR_LPC,
  VECTOR_SPECTRUM,
  VECTOR_MFCC,
  VECTOR_CHROMA,
  VECTOR_WAVEFORM,
  VECTOR_RAMP,
  VECTOR_ZIGZAG
};
enum { KEY_OCTAVES = 10, MOST_BANDS_PER_OCTAVE = 12, MOST_KEY_BANDS = KEY_OCTAVES * MOST_BANDS_PER_OCTAVE };

const DescantName *vector_name(int index);

/* clang-format off */
#define KEY_FRAME_PARAMS(vector) \
  [KEY_VECTOR] = {{"vector", "Vector", "What draws the curve across the bands."}, \
                  .kind = DESCANT_CHOICE, .choice = vector_name, .initial = (vector)}, \
  [KEY_SOURCE] = SOURCE_PARAM("Whose vector it is."), \
  [KEY_TIME] = {{"keyTime", "Key frames", "The time from one curve to the next, over which it fades."}, \
                .unit = "ms", .min = 20, .max = 4000, .initial = 150}, \
  [KEY_RESOLUTION] = {{"resolution", "Resolution", "Bands in an octave."}, \
                      .kind = DESCANT_INTEGER, .min = 1, .max = MOST_BANDS_PER_OCTAVE, .initial = 3, .fixed = true}
/* clang-format on */

typedef struct {
  FrameShape shape;
  int band_count;
  float *places; /* of each bin among the bands */
  float progress;
  float older[MOST_KEY_BANDS], newer[MOST_KEY_BANDS];
  float curve[MOST_KEY_BANDS];
} KeyFrames;

KeyFrames key_frames_create(Arena *arena, const EffectSetup *setup);
/* These two fit an effect's descriptor as they are. */
unsigned key_frames_needs(const float *values, DescantSource source);
int key_frames_feature(const float *values, DescantSource source);
/* Once a frame. */
void key_frames_advance(KeyFrames *keys, const EffectHop *hop);
/* From a value for each band to one for each bin. */
void key_frames_spread(const KeyFrames *keys, const float *bands, float *bins);
