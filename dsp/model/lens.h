/* A close look at a sound, some way behind the present: far enough for a window of several periods of a bass,
 * and for the pitch there to be known from both sides. */
#pragma once

#include "base/history.h"
#include "model/stft.h"
#include "pitch/pitch.h"

enum { LENS_BEHIND_HOPS = 11, LENS_MEMORY_HOPS = 28 };

typedef struct {
  Stft stft;
  History past;
  int hop_in_step;
  float pitches[LENS_MEMORY_HOPS]; /* the newest first */
  Pitch pitch;                     /* at the centre */

  Fft fft;
  float *taper, *frame;
  Complex *bins; /* a sine reads as its amplitude, and its phase at the centre */
  float bin_hz;
  float resolution_hz; /* 1 over the window's length; a sine's lobe reaches four times as far */
} Lens;

/* Frames from a sound's going in to the model's coming out. */
static inline int lens_latency(Clock clock) {
  return (LENS_BEHIND_HOPS + STFT_HOPS) * clock.hop;
}

Lens lens_create(Arena *arena, Clock clock);
/* At the start of each hop. Returns whether a frame is due. */
bool lens_tick(Lens *lens, const Pitch *pitch);
/* Takes the spectrum through a window that suits `hz`, or the longest for 0. `slope` is a glide, in octaves a
 * second, to straighten out first. */
void lens_look(Lens *lens, float hz, float slope);
/* Between bins. */
Complex lens_at(const Lens *lens, float hz);

static inline const float *lens_centre(const Lens *lens) {
  const int behind = LENS_BEHIND_HOPS * lens->stft.clock.hop;
  return history_last(&lens->past, 2 * behind) + behind;
}

/* This span's samples of an output that is sounded on the lens's frames. */
static inline const float *lens_output(const Lens *lens, const StftOutput *output, Span span) {
  return output->ready + lens->hop_in_step * lens->stft.clock.hop + span.offset;
}
