/* What an effect that needs the whole recording is given, and how it answers. */
#pragma once

#include "base/clip.h"
#include "effects/effect.h"

typedef struct {
  float *channel[2];
  int channel_count; /* 1 or 2; 0 for a sidechain that was not given */
  int frames;
} Recording;

/* All that such an effect keeps from its creation. */
typedef struct {
  uint32_t seed;
  DescantData data;
} WorkSetup;

struct Work {
  Arena *arena; /* it always has memory */
  Clock clock;
  WorkSetup setup;
  Recording input, sidechain;
  const float *analysis; /* the settings of the pitch tracker */
  const float *values;   /* the parameters as they were set */
  float **controls;      /* for each that moves, its value at every hop; otherwise NULL */

  void (*progress)(void *context, float share);
  void *context;
  float phase_from, phase_to, told;
  DescantResult *result;
};

/* Fits the descriptor of any such effect as its `create`. */
void *work_setup_create(Arena *arena, const EffectSetup *setup);

/* Row `i` of a curve is the moment `i` hops into the recording; the last lies at or past its end. */
static inline int work_rows(const Work *work, const Recording *recording) {
  return recording->frames / work->clock.hop + 2;
}

/* At a frame of the input. */
float work_control(const Work *work, int param, double frame);

/* What follows will take this share of the time that is left. */
void work_phase(Work *work, float share);
/* How far that has come, from 0 to 1. */
void work_progress(Work *work, double share);

/* The result's sound, silent. */
Recording work_output(Work *work, int frames, int channel_count);
/* Adds a curve to the result, for the caller to fill. */
float *work_curve(Work *work, const char *id, int count);
/* Each {} in the message stands for one of the numbers. It fails the job unless that has an output. */
void work_report(Work *work, const char *message, const double *numbers, int count);
#define WORK_REPORT(work, message, ...)                                                                      \
  work_report(work, message, (const double[]){__VA_ARGS__}, COUNT_OF(((const double[]){__VA_ARGS__})))

static inline Clip recording_clip(const Recording *recording, int channel) {
  return (Clip){recording->channel[channel], recording->frames};
}

/* One hop of it, as stereo. */
void recording_read(const Recording *recording, int64_t from, Stereo sound, int frames);
/* Adds samples to a channel, as far as they fall within it. */
void recording_add(const Recording *recording, int channel, int at, const float *samples, int count);
/* The mix that the analysis hears. */
Clip recording_mono(Work *work, const Recording *recording);
