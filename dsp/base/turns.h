/* Finds where a slow curve, such as a pitch or a level, turns round. */
#pragma once

#include <stdbool.h>

typedef struct {
  float direction;      /* 1 while rising, -1 while falling */
  float extreme, since; /* the furthest value in that direction, and the seconds from the last turn to it */
  float elapsed;        /* seconds since the last turn */
  float turn;           /* the value there */
} Turns;

/* From one turn to the next. */
typedef struct {
  float size, middle, seconds;
} Swing;

static inline Turns turns_from(float value) {
  return (Turns){.direction = 1, .extreme = value, .turn = value};
}

/* True, with the swing that has just ended, once the curve has come back from its extreme by `least`. */
bool turns_hear(Turns *turns, float value, float seconds, float least, Swing *swing);
