#include "shift/vocoder_frame.h"

#include "base/kernels.h"

static const float LEAST_PEAK = 1e-4F;
/* The envelope is the power smoothed over the spacing of the harmonics, or without a pitch over this much. */
static const float UNPITCHED_WIDTH_HZ = 500;
/* log2 of the most that keeping the formants may change a partial's power: 24 dB, and for a chord, whose gaps
 * are no formants, 9 dB. */
static const float MOST_CORRECTION = 8;
static const float MOST_UNPITCHED_CORRECTION = 3;

VocoderFrame vocoder_frame_create(Arena *arena, int size, int hop, float rate) {
  VocoderFrame frame = {.spectrum = spectrum_create(arena, size, rate), .hop = hop};
  const size_t bins = (size_t)frame.spectrum.bin_count;
  frame.peaks = peaks_create(arena, frame.spectrum.bin_count / 2);
  frame.centred = arena_take(arena, sizeof(Complex) * bins);
  frame.last = arena_take(arena, sizeof(Complex) * bins);
  frame.regions = arena_take(arena, sizeof(Region) * (size_t)frame.peaks.capacity);
  frame.envelope = arena_floats(arena, frame.spectrum.bin_count);
  frame.sums = arena_take(arena, sizeof(double) * (bins + 1));
  return frame;
}

static void find_regions(VocoderFrame *frame) {
  const Spectrum *spectrum = &frame->spectrum;
  const float turns_per_bin = (float)frame->hop / (float)spectrum->fft.size;
  for (int i = 0, first = 0; i < frame->peaks.count; ++i) {
    const Peak peak = frame->peaks.items[i];
    const int next = i + 1 < frame->peaks.count ? frame->peaks.items[i + 1].bin : spectrum->bin_count;
    int end = peak.bin + 1;
    while (end < next &&
           (next == spectrum->bin_count || spectrum->magnitude[end + 1] < spectrum->magnitude[end]))
      ++end;
    const Complex now = frame->centred[peak.bin];
    const Complex then = frame->last[peak.bin];
    const float turns =
        atan2f(now.im * then.re - now.re * then.im, now.re * then.re + now.im * then.im) / (2 * PI_F);
    const float rough = peak.hz / spectrum->bin_hz;
    const float surplus = turns - rough * turns_per_bin;
    frame->regions[i] =
        (Region){first, end, peak.bin, rough + (surplus - floorf(surplus + 0.5F)) / turns_per_bin};
    first = end;
  }
}

static double sum_to(const VocoderFrame *frame, float bin) {
  const float within = clamp_f(bin + 0.5F, 0, (float)frame->spectrum.bin_count - 0.001F);
  const int whole = (int)within;
  return frame->sums[whole] + (within - (float)whole) * (frame->sums[whole + 1] - frame->sums[whole]);
}

static void smooth(VocoderFrame *frame, float width) {
  for (int k = 0; k < frame->spectrum.bin_count; ++k)
    frame->sums[k + 1] = frame->sums[k] + frame->envelope[k];
  for (int k = 0; k < frame->spectrum.bin_count; ++k)
    frame->envelope[k] = (float)(sum_to(frame, (float)k + width / 2) - sum_to(frame, (float)k - width / 2));
}

void vocoder_frame_take(VocoderFrame *frame, const float *samples, float pitch_hz) {
  Spectrum *spectrum = &frame->spectrum;
  spectrum_take(spectrum, samples);
  for (int k = 0; k < spectrum->bin_count; ++k) {
    const float sign = k % 2 ? -1.0F : 1.0F;
    frame->last[k] = frame->centred[k];
    frame->centred[k] = (Complex){sign * spectrum->bins[k].re, sign * spectrum->bins[k].im};
  }
  frame->energy = kernel_dot(&frame->centred->re, &frame->centred->re, 2 * spectrum->bin_count);
  peaks_find(&frame->peaks, spectrum, spectrum->bin_hz * (float)spectrum->bin_count, LEAST_PEAK);
  find_regions(frame);

  frame->lowest_bin = pitch_hz / spectrum->bin_hz;
  kernel_multiply(frame->envelope, spectrum->magnitude, spectrum->magnitude, spectrum->bin_count);
  for (int pass = 0; pass < 2; ++pass)
    smooth(frame, (pitch_hz > 0 ? pitch_hz : UNPITCHED_WIDTH_HZ) / spectrum->bin_hz);
  kernel_log2(frame->envelope, frame->envelope, 1e-20F, spectrum->bin_count);
}

float vocoder_frame_gain(const VocoderFrame *frame, float from, float to) {
  const float top = (float)frame->spectrum.bin_count - 1.001F;
  const float most = frame->lowest_bin > 0 ? MOST_CORRECTION : MOST_UNPITCHED_CORRECTION;
  const float change = lerp_at(frame->envelope, clamp_f(to, frame->lowest_bin, top)) -
                       lerp_at(frame->envelope, clamp_f(from, frame->lowest_bin, top));
  return exp2f(clamp_f(change, -2 * most, most) / 2);
}
