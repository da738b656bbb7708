/* Makes a moving stretch add up to a given length (DAFX, equations 9.68 to 9.73). A stretch is output time
 * over input time. */
#pragma once

#include <stdbool.h>

typedef enum { SYNC_OFF, SYNC_ADD, SYNC_MULTIPLY, SYNC_EXPONENT } SyncMethod;

typedef struct {
  double length; /* in the input */
  float stretch;
} Cell;

typedef struct {
  Cell *cells;
  int count;
  double target;     /* the length that they must have in the output */
  float least, most; /* no stretch may leave these */
} Passage;

/* Changes the stretches by the one constant that meets the target. False, with nothing changed, if none does.
 */
bool sync_passage(Passage passage, SyncMethod method);
