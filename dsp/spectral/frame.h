/* One stereo frame of the short-time transform that spectral effects work on, and what they commonly do to
 * it. */
#pragma once

#include "base/clock.h"
#include "base/complex.h"

/* A window of about 43 ms, which parts the harmonics of a bass, and four of them over each instant. */
enum { FRAME_STEP_HOPS = 4, FRAME_WINDOW_HOPS = 16 };

typedef struct {
  int window, size, step; /* in frames of sound; the transform's size adds zeros to the window */
  int bin_count;
  float bin_hz, step_seconds;
} FrameShape;

typedef struct {
  FrameShape shape;
  Complex *bins[2]; /* a sine reads as its amplitude, and its phase at the window's middle */
  float pitch_hz;   /* there; 0 if it has none, or nothing needs it */
  Fft forward, inverse;
  float *window, *samples;
} Frame;

FrameShape frame_shape(Clock clock);
Frame frame_create(Arena *arena, Clock clock);
Complex *frame_bins_create(Arena *arena, FrameShape shape);
/* The spectrum of any window's length of sound. */
void frame_transform(const Frame *frame, const float *sound, Complex *bins);

/* The way back, in two steps, so that one inverse can be added to two channels. `sound` is a window long, and
 * frames that are added a step apart give the sound whole. */
void frame_invert(const Frame *frame, const Complex *bins);
void frame_add_to(const Frame *frame, float *sound);

/* By bin, the mean of the two sides. Returns the sum. */
float frame_power(const Frame *frame, float *power);
/* That sum alone. */
float frame_energy(const Frame *frame);
float frame_side_energy(const Frame *frame, int side);
void frame_filter(Frame *frame, const float *gains);
/* Puts these spectra in the place of its own, and leaves them empty. */
void frame_take_over(Frame *frame, Complex *const bins[2]);
/* Scales the frame to have this energy, or for a `share` under 1 goes that far in decibels. */
void frame_match(Frame *frame, float energy, float share);

typedef struct {
  int first, end;
  float by; /* bins, upward */
  Complex factor;
} BinMove;

/* Adds some of one spectrum's bins to another, at another place. What passes 0 Hz comes back up, and what
 * passes the top is lost. */
void frame_move(FrameShape shape, Complex *to, const Complex *from, BinMove move);
