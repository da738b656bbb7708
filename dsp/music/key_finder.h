/* Finds the key from how long each pitch class has sounded, by Krumhansl and Schmuckler's correlation with a
 * profile. */
#pragma once

#include <stdbool.h>

#include "descant.h"

/* A key is a tonic from 0 for C, plus 12 for minor. */
enum { NO_KEY = -1, KEY_COUNT = 24 };

typedef struct {
  float durations[12];
  float heard; /* seconds of sound so far */
  int key;
  float rivalry; /* seconds for which another has led */
} KeyFinder;

/* The correlation of the durations with a key's profile, -1 to 1. */
float key_fit(const float durations[12], int key);

static inline KeyFinder key_finder_create(void) {
  return (KeyFinder){.key = NO_KEY};
}

/* The choices of a key to start from: none, and then each key at its number plus one. */
const DescantName *start_key_name(int index);
/* Goes on as if it had heard a few bars in this key, unless it is in that key already. */
void key_finder_start_from(KeyFinder *finder, int key);

/* `shares` sum to 1 at most. Call it only while there is sound, so that the key outlasts a rest. */
void key_finder_hear(KeyFinder *finder, const float shares[12], float seconds);

static inline bool key_is_minor(int key) {
  return key >= 12;
}
/* The tonic of the major key with the same signature. */
static inline int key_signature(int key) {
  return (key_is_minor(key) ? key + 3 : key) % 12;
}
