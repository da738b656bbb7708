/* A new voice made from analysed harmonics, at any pitch and timbre (DAFX, section 10.4.2). */
#pragma once

#include "model/harmonics.h"

enum { MOST_TONE_HARMONICS = 256 };

/* One frame of it. */
typedef struct {
  float hz; /* 0 for silence */
  int count;
  float pulse, advance;               /* as in Harmonics; the pulse is where a new note should start */
  Complex sines[MOST_TONE_HARMONICS]; /* from the first harmonic, relative to the pulse */
} Tone;

/* What lasts from frame to frame. */
typedef struct {
  bool sounding;
  float pulse;
} Pulse;

/* As loud as the harmonics were, up to `top_hz`. */
void tone_make(Tone *tone, const Harmonics *harmonics, float ratio, const Timbre *timbre, float top_hz);
/* Moves `tone` toward `other`, which has the same pitch unless either is silent. */
void tone_blend(Tone *tone, const Tone *other, float share);
/* Moves the pulse on by a frame, and turns the sines to their phases there. */
void tone_place(Tone *tone, Pulse *pulse);
void tone_add(const Tone *tone, const Stft *stft, float gain, Complex *out);
