/* The key and the scale that an effect works in, from its parameters, its data and, for the key "auto", the
 * sound. */
#pragma once

#include "effects/effect.h"
#include "music/scale.h"

#define KEY_PARAM                                                                                            \
  {                                                                                                          \
    {"key", "Key",                                                                                           \
     "The scale's first note; auto finds it from the sidechain or the singing, from C or the analysis's "    \
     "startKey on."},                                                                                        \
        .kind = DESCANT_CHOICE, .choice = any_key_name                                                       \
  }
#define SCALE_PARAM(scale_index)                                                                             \
  {                                                                                                          \
    {"scale", "Scale", "The notes to sing."}, .kind = DESCANT_CHOICE, .choice = any_scale_name,              \
                                              .initial = (scale_index)                                       \
  }
#define A4_PARAM                                                                                             \
  { {"a4", "A4", "The pitch of the A above middle C."}, .unit = "Hz", .min = 390, .max = 490, .initial = 440 }
#define SCALE_DATA                                                                                           \
  {                                                                                                          \
    "scale", "Custom scale",                                                                                 \
        "Its period and then its notes, in semitones, rising from 0. Without it, custom is chromatic."       \
  }

typedef struct {
  Scale custom;
  int heard_key; /* as last used */
  Scale scale;
} Tonality;

static inline bool tonality_accepts(DescantData custom) {
  return custom.count == 0 || scale_from_data(custom, 0).custom;
}
Tonality tonality_create(Arena *arena, DescantData custom);
unsigned tonality_needs(float key);
/* Returns whether the scale may have changed. */
bool tonality_follow(Tonality *tonality, const EffectHop *hop, int key, int scale, float a4_hz);

/* What the analysis hears, it names with A4 at 440 Hz. This many semitones make that a name at `a4_hz`. */
static inline int tonality_renaming(float a4_hz) {
  return round_i(hz_to_note(440, a4_hz)) - 69;
}
