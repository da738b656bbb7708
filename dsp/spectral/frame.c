#include "spectral/frame.h"

#include "base/kernel_formulas.h"
#include "base/kernels.h"
#include "base/window.h"

/* 36 dB. */
static const float MOST_MATCH = 64;

FrameShape frame_shape(Clock clock) {
  const int window = FRAME_WINDOW_HOPS * clock.hop;
  const int size = fft_size_for(window);
  return (FrameShape){window,
                      size,
                      FRAME_STEP_HOPS * clock.hop,
                      size / 2 + 1,
                      clock.rate / (float)size,
                      FRAME_STEP_HOPS * clock.hop_seconds};
}

Complex *frame_bins_create(Arena *arena, FrameShape shape) {
  return arena_take(arena, sizeof(Complex) * (size_t)shape.bin_count);
}

Frame frame_create(Arena *arena, Clock clock) {
  Frame frame = {.shape = frame_shape(clock)};
  for (int side = 0; side < 2; ++side)
    frame.bins[side] = frame_bins_create(arena, frame.shape);
  frame.forward = fft_create(arena, frame.shape.size);
  frame.inverse = fft_create_inverse(arena, frame.shape.size);
  frame.samples = arena_floats(arena, frame.shape.size);
  frame.window = arena_floats(arena, frame.shape.window);
  window_hann(frame.window, frame.shape.window);
  if (frame.window)
    kernel_scale(frame.window, frame.window, ramp_held(2), (Span){0, frame.shape.window});
  return frame;
}

void frame_transform(const Frame *frame, const float *sound, Complex *bins) {
  const int half = frame->shape.window / 2;
  kernel_multiply(frame->samples, sound + half, frame->window + half, half);
  kernel_clear(frame->samples + half, frame->shape.size - 2 * half);
  kernel_multiply(frame->samples + frame->shape.size - half, sound, frame->window, half);
  fft_forward(&frame->forward, frame->samples, bins);
}

void frame_invert(const Frame *frame, const Complex *bins) {
  const int half = frame->shape.window / 2;
  float *early = frame->samples + frame->shape.size - half;
  fft_inverse(&frame->inverse, bins, frame->samples);
  kernel_multiply(early, early, frame->window, half);
  kernel_multiply(frame->samples, frame->samples, frame->window + half, half);
}

void frame_add_to(const Frame *frame, float *sound) {
  const FrameShape shape = frame->shape;
  const int half = shape.window / 2;
  /* The window is 4 / length high, and its squares overlap to 3/2 of that height's. */
  const Ramp gain = ramp_held((float)shape.window * (float)shape.window / (24 * (float)shape.size));
  kernel_mix(sound, frame->samples + shape.size - half, gain, (Span){0, half});
  kernel_mix(sound + half, frame->samples, gain, (Span){0, half});
}

float frame_power(const Frame *frame, float *power) {
  for (int k = 0; k < frame->shape.bin_count; ++k)
    power[k] = flush_tiny((complex_power(frame->bins[0][k]) + complex_power(frame->bins[1][k])) / 2);
  return frame_energy(frame);
}

float frame_side_energy(const Frame *frame, int side) {
  return flush_tiny(kernel_dot(&frame->bins[side]->re, &frame->bins[side]->re, 2 * frame->shape.bin_count));
}

float frame_energy(const Frame *frame) {
  return (frame_side_energy(frame, 0) + frame_side_energy(frame, 1)) / 2;
}

void frame_take_over(Frame *frame, Complex *const bins[2]) {
  for (int side = 0; side < 2; ++side) {
    kernel_copy(&frame->bins[side]->re, &bins[side]->re, 2 * frame->shape.bin_count);
    kernel_clear(&bins[side]->re, 2 * frame->shape.bin_count);
  }
}

void frame_filter(Frame *frame, const float *gains) {
  for (int side = 0; side < 2; ++side)
    for (int k = 0; k < frame->shape.bin_count; ++k)
      frame->bins[side][k] = complex_scaled(frame->bins[side][k], gains[k]);
}

void frame_match(Frame *frame, float energy, float share) {
  const float now = frame_energy(frame);
  const Ramp gain = ramp_held(now > 0 ? powf(min_f(sqrtf(energy / now), MOST_MATCH), share) : 1);
  for (int side = 0; side < 2; ++side)
    kernel_scale(&frame->bins[side]->re, &frame->bins[side]->re, gain, (Span){0, 2 * frame->shape.bin_count});
}

void frame_move(FrameShape shape, Complex *to, const Complex *from, BinMove move) {
  const int whole = (int)floorf(move.by);
  const CubicWeights cubic = cubic_weights(move.by - (float)whole);
  const float weights[4] = {cubic.a, cubic.b, cubic.c, cubic.d};
  for (int k = move.first; k < move.end; ++k) {
    const Complex turned = complex_times(from[k], move.factor);
    for (int tap = 0, at = k + whole - 1; tap < 4; ++tap, ++at) {
      const int bin = at < 0 ? -at : at;
      if (bin < shape.bin_count)
        to[bin] =
            complex_plus(to[bin], complex_scaled(at < 0 ? complex_conjugate(turned) : turned, weights[tap]));
    }
  }
}
