/* Hears one source, and keeps the features that are wanted of it up to date. */
#pragma once

#include "features/feature.h"

typedef struct {
  unsigned stages; /* needed directly, by effects */
  bool features[FEATURE_COUNT];
} Wants;

typedef struct {
  void *state;
  float *values;
  Turn turn;
} Reading;

typedef struct {
  Analysis analysis;
  Reading readings[FEATURE_COUNT];
  int wanted[FEATURE_COUNT];
  int wanted_count;
} Listener;

void wants_add(Wants *wants, const Wants *more);

Listener listener_create(Arena *arena, Clock clock);
/* Between two hops only. `midway` says that there has been sound before, heard or not. */
void listener_want(Listener *listener, const Wants *wants, bool midway);
/* Takes a span, and measures if it completes the hop. */
void listener_hear(Listener *listener, Stereo sound, Span span);
float listener_age(const Listener *listener, int feature);
