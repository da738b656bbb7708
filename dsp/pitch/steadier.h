/* The thesis's two remedies for a restless pitch, both off by default: a running median, and a confidence
 * interval within which the last pitch stands. */
#pragma once

enum { LONGEST_MEDIAN_HOPS = 41 };

typedef struct {
  int median_hops; /* odd */
  float confidence_ratio;
  float recent[LONGEST_MEDIAN_HOPS]; /* the newest first */
  int count;
  float standing_hz;
} Steadier;

/* Once a hop; 0 is unvoiced, and starts afresh. */
float steadier_pass(Steadier *steadier, float hz);
