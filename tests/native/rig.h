/* An engine with one effect in it, and sound to put through it. */
#pragma once

#include "descant.h"

typedef struct {
  int frames;
  float *channel[2];
} Tape;

typedef struct {
  double rate;
  DescantEngine *engine;
  DescantChain *chain;
} Rig;

Tape tape_silent(double rate, double seconds);
/* A buzz that slides from one pitch to another, with a hiss in place of it for the fourth fifth of the time.
 */
Tape tape_singing(double rate, double seconds, double from_hz, double to_hz);
Tape tape_noise(double rate, double seconds);
void tape_free(Tape tape);
/* Of both channels, over the frames from `from` up to `to`. NaN if any of them is. */
double tape_rms(Tape tape, int from, int to);

DescantChain *chain_of(double rate, DescantEffectSpec effect);
/* `values` may be NULL for the defaults. */
Rig rig_create(double rate, const DescantEffect *effect, const float *values);
/* Processes the frames from `from` up to `to` in place, as one block. */
void rig_run(Rig rig, Tape tape, int from, int to);
void rig_free(Rig rig);
