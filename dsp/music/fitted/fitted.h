/* The numbers that `npm run fit` writes into this folder. NOTICE credits the recordings and lead sheets. */
#pragma once

#include "base/network.h"

enum { WIDEST_COUNTED_INTERVAL = 13 };

extern const Network NOTE_NETWORK;
extern const Network CHORD_NETWORK;

/* The share of a tune's changes of note that go so many semitones, from the widest down to the widest up. */
extern const float INTERVAL_SHARES[2 * WIDEST_COUNTED_INTERVAL + 1];
/* The share of its notes on each semitone above the tonic, in major and in minor. */
extern const float DEGREE_SHARES[2][12];
