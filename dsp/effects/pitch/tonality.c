#include "effects/pitch/tonality.h"

Tonality tonality_create(Arena *arena, DescantData custom) {
  Tonality tonality = {.custom = scale_from_data(custom, 0)};
  if (tonality.custom.custom)
    tonality.custom.custom =
        arena_keep(arena, tonality.custom.custom, sizeof(float) * (size_t)tonality.custom.count);
  return tonality;
}

unsigned tonality_needs(float key) {
  return key == KEY_AUTO ? NEEDS_KEY : 0;
}

/* An instrument says more about the key than one voice does. */
static int heard_key(const EffectHop *hop, float a4_hz) {
  const int key = hop->sidechain->key.key != NO_KEY ? hop->sidechain->key.key : hop->input->key.key;
  return key == NO_KEY ? 0 : key - key % 12 + wrap_i(key + tonality_renaming(a4_hz), 12);
}

bool tonality_follow(Tonality *tonality, const EffectHop *hop, int key, int scale, float a4_hz) {
  const int heard = key == KEY_AUTO ? heard_key(hop, a4_hz) : NO_KEY;
  if (!hop->moved && heard == tonality->heard_key)
    return false;
  tonality->heard_key = heard;
  if (heard != NO_KEY) {
    /* Major and minor go with what is heard. Any other scale keeps its colour, within the key signature. */
    if (scale == SCALE_MAJOR || scale == SCALE_MINOR)
      scale = key_is_minor(heard) ? SCALE_MINOR : SCALE_MAJOR;
    key =
        scale >= SCALE_CHROMATIC ? heard % 12 : (key_signature(heard) + scale_offset_from_major(scale)) % 12;
  }
  tonality->scale = scale == SCALE_CUSTOM ? tonality->custom : scale_in_key(scale, key);
  tonality->scale.tonic = key;
  return true;
}
