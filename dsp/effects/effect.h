/* What an effect declares. The engine clamps, smooths and maps its parameters, and bypasses and cross-fades
 * it. */
#pragma once

#include <stdint.h>

#include "base/stereo.h"
#include "descant.h"
#include "features/analysis.h"

typedef struct {
  Clock clock;
  uint32_t seed;
  const float *values; /* as the chain was built; only fixed parameters may shape the state */
} EffectSetup;

typedef struct {
  const float *values;
  bool first;
  bool moved;            /* whether any value differs from the last hop's; true on the first */
  const Analysis *input; /* of the engine's input, up to the start of this hop */
} EffectHop;

/* Parameters and readouts that repeat, as voice1.gain to voice16.gain do. They follow the effect's own in
 * index order, one member after another. */
typedef struct {
  const char *id;
  int members;
  const DescantParam *params;
  int param_count;
  const DescantMeter *readouts;
  int readout_count;
} EffectGroup;

struct DescantEffect {
  DescantName name;
  const DescantParam *params;
  int param_count;
  const DescantMeter *readouts;
  int readout_count;
  EffectGroup group;
  unsigned needs;     /* of the input's analysis */
  float tail_seconds; /* the longest that it rings on in silence */

  void *(*create)(Arena *arena, const EffectSetup *setup);
  /* Frames by which it delays the sound; may be NULL for none. */
  int (*latency)(const EffectSetup *setup);
  /* At the start of each hop. */
  void (*tick)(void *state, const EffectHop *hop);
  /* In place. Must give the same samples however the hop is cut into spans. */
  void (*process)(void *state, Stereo sound, Span span);
  float (*readout)(const void *state, int index);
};

/* The registry. */
/* clang-format off */
#define EFFECTS(X) \
  X(EFFECT_HARMONIZER) \
  X(EFFECT_GAIN) \
  X(EFFECT_TREMOLO) \
  X(EFFECT_PAN)
/* clang-format on */

#define DECLARE_EFFECT(name) extern const DescantEffect name;
EFFECTS(DECLARE_EFFECT)

static inline int effect_param_count(const DescantEffect *effect) {
  return effect->param_count + effect->group.members * effect->group.param_count;
}

static inline int effect_readout_count(const DescantEffect *effect) {
  return effect->readout_count + effect->group.members * effect->group.readout_count;
}
