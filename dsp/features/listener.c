#include "features/listener.h"

void wants_add(Wants *wants, const Wants *more) {
  wants->stages |= more->stages;
  for (int i = 0; i < FEATURE_COUNT; ++i)
    wants->features[i] = wants->features[i] || more->features[i];
}

static Turn turn_of(const Feature *feature) {
  if (feature->every_hop)
    return EVERY_HOP;
  return feature->turn != EVERY_HOP ? feature->turn : analysis_turn_of(feature->needs);
}

static void fall_silent(Listener *listener, int feature) {
  for (int k = 0; k < feature_size(feature_at(feature)); ++k)
    listener->readings[feature].values[k] = feature_at(feature)->silence;
}

Listener listener_create(Arena *arena, Clock clock) {
  Listener listener = {.analysis = analysis_create(arena, clock)};
  for (int i = 0; i < FEATURE_COUNT; ++i) {
    const Feature *feature = feature_at(i);
    Reading *reading = &listener.readings[i];
    reading->turn = turn_of(feature);
    reading->state = feature->create ? feature->create(arena, &listener.analysis) : NULL;
    reading->values = arena_floats(arena, feature_size(feature));
    if (reading->values)
      fall_silent(&listener, i);
  }
  return listener;
}

void listener_want(Listener *listener, const Wants *wants, bool midway) {
  unsigned needs = wants->stages;
  /* Or a feature that is wanted again would first report the sound from when it was last wanted. */
  for (int i = 0; i < listener->wanted_count; ++i)
    if (!wants->features[listener->wanted[i]])
      fall_silent(listener, listener->wanted[i]);
  listener->wanted_count = 0;
  for (int i = 0; i < FEATURE_COUNT; ++i) {
    if (!wants->features[i])
      continue;
    listener->wanted[listener->wanted_count++] = i;
    needs |= feature_at(i)->needs;
  }
  analysis_need(&listener->analysis, needs, midway);
}

void listener_hear(Listener *listener, Stereo sound, Span span) {
  Analysis *analysis = &listener->analysis;
  if (!analysis->needs)
    return;
  mono_mix_run(&analysis->mix, sound, span);
  if (span.offset + span.frames < analysis->clock.hop)
    return;
  analysis_run(analysis);
  for (int i = 0; i < listener->wanted_count; ++i) {
    const Feature *feature = feature_at(listener->wanted[i]);
    const Reading *reading = &listener->readings[listener->wanted[i]];
    if (reading->turn != EVERY_HOP && reading->turn != analysis->turn)
      continue;
    if (feature->measure)
      reading->values[0] = feature->measure(analysis);
    else
      feature->update(reading->state, analysis, reading->values);
  }
}

float listener_age(const Listener *listener, int feature) {
  const Analysis *analysis = &listener->analysis;
  const unsigned needs = analysis_all_needs(feature_at(feature)->needs);
  if (feature_at(feature)->age)
    return feature_at(feature)->age(analysis);
  if (needs & NEEDS_SPECTRUM) {
    /* It waits for its turn, and then stands for a frame; this is the middle of that. */
    const float hops = (float)(listener->readings[feature].turn - FIRST_TURN) + (HOPS_PER_FRAME - 1) / 2.0F;
    return half_window_seconds(analysis) + hops * analysis->clock.hop_seconds;
  }
  return needs & NEEDS_PITCH ? analysis->tracker.pitch.age
                             : (float)analysis->power_frames / (2 * analysis->clock.rate);
}
