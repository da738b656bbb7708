/* A drawn curve: straight lines between a few points. */
#pragma once

#include "base/maths.h"

enum { POLYLINE_POINTS = 14 };

typedef struct {
  int count;
  float x[POLYLINE_POINTS], y[POLYLINE_POINTS];
} Polyline;

/* In any order. There must be room. */
static inline void polyline_add(Polyline *line, float x, float y) {
  int at = line->count++;
  for (; at > 0 && line->x[at - 1] > x; --at) {
    line->x[at] = line->x[at - 1];
    line->y[at] = line->y[at - 1];
  }
  line->x[at] = x;
  line->y[at] = y;
}

/* Level beyond its ends. It must have a point. */
static inline float polyline_at(const Polyline *line, float x) {
  int next = 0;
  while (next < line->count && line->x[next] <= x)
    ++next;
  if (next == 0 || next == line->count)
    return line->y[max_i(next - 1, 0)];
  return lerp(line->y[next - 1], line->y[next],
              (x - line->x[next - 1]) / (line->x[next] - line->x[next - 1]));
}
