#include "spectral/spectrum.h"

#include "base/kernels.h"
#include "base/window.h"

/* 2048 frames at 48 kHz: enough to part the harmonics of a bass. */
static const float WINDOW_SECONDS = 2048.0F / 48000;
enum { HOPS_PER_FRAME = 4 };

Spectrum spectrum_create(Arena *arena, Clock clock) {
  const int size = fft_size_for(clock_frames(clock, WINDOW_SECONDS));
  Spectrum spectrum = {.clock = clock, .bin_count = size / 2 + 1, .bin_hz = clock.rate / (float)size};
  spectrum.fft = fft_create(arena, size);
  spectrum.window = window_hann(arena, size);
  spectrum.frame = arena_floats(arena, size);
  spectrum.bins = arena_take(arena, sizeof(Complex) * (size_t)spectrum.bin_count);
  spectrum.magnitude = arena_floats(arena, spectrum.bin_count);
  return spectrum;
}

void spectrum_hear(Spectrum *spectrum, const History *history) {
  if (spectrum->hops_to_next-- > 0) {
    spectrum->age += spectrum->clock.hop_seconds;
    return;
  }
  const int size = spectrum->fft.size;
  spectrum->hops_to_next = HOPS_PER_FRAME - 1;
  spectrum->age = (float)size / (2 * spectrum->clock.rate);
  kernel_multiply(spectrum->frame, history_last(history, size), spectrum->window, size);
  fft_forward(&spectrum->fft, spectrum->frame, spectrum->bins);
  for (int k = 0; k < spectrum->bin_count; ++k) {
    const Complex bin = spectrum->bins[k];
    spectrum->magnitude[k] = 2 * sqrtf(bin.re * bin.re + bin.im * bin.im);
  }
}
