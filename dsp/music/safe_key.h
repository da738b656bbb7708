/* While the key is unsure, chooses for each sung note the key whose harmony is right in the most likely keys.
 */
#pragma once

#include "music/scale.h"

/* Returns the semitones to add to the scale's tonic. `degree_odds` has, for each semitone above the true
 * tonic, the probability that the note is there. The voices are `steps` of the scale away. The shift
 * `present` is kept unless another is clearly safer. */
int safe_key_shift(const Scale *scale, int note, const float degree_odds[12], const int *steps, int voices,
                   int present);
