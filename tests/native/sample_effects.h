/* An effect for tests: a delay with a gain. It comes sound, and with one flaw at a time. */
#pragma once

#include "effects/effect.h"

typedef enum {
  NO_FLAW,
  DIVIDES_BY_ITS_GAIN,
  BLOWS_UP_AT_192_KHZ,
  COUNTS_BLOCKS,
  STAYS_SHUT_AFTER_OVERLOAD,
  HUMS,
  LEAKS_DENORMALS,
  HIDES_A_FRAME_OF_DELAY,
  ALLOCATES,
} Flaw;

enum { SAMPLE_EFFECT_GAIN, SAMPLE_EFFECT_FLAW, SAMPLE_EFFECT_PARAMS };
enum { SAMPLE_EFFECT_DELAY = 200 };

typedef struct {
  DescantEffect effect;
  DescantParam params[SAMPLE_EFFECT_PARAMS];
} SampleEffect;

const DescantEffect *sample_effect_init(SampleEffect *storage, Flaw flaw);
