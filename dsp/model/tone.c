#include "model/tone.h"

static const float MOST_MATCH = 8;

void tone_make(Tone *tone, const Harmonics *harmonics, float ratio, const Timbre *timbre, float top_hz) {
  tone->hz = ratio * harmonics->hz;
  tone->pulse = harmonics->pulse;
  /* The steering of the pulse is passed on, which cancels what it does to the relative phases. */
  tone->advance = ratio * harmonics->advance;
  tone->count = 0;
  const float end = (float)(harmonics->count + 1);
  float power = 1e-30F;
  while (tone->hz > 0 && tone->count < MOST_TONE_HARMONICS) {
    const float number = (float)(tone->count + 1);
    const float level_from =
        timbre_is_same(timbre) ? number * ratio : timbre_source_hz(timbre, number * tone->hz) / harmonics->hz;
    if (number * tone->hz >= top_hz || (level_from >= end && !timbre->map))
      break;
    const float root = level_from < end ? lerp_at(harmonics->roots, level_from) : 0;
    const float phase_from = min_f(number * ratio, end - 1);
    const Complex *around = harmonics->directions + (int)phase_from;
    const Complex direction =
        complex_direction(complex_lerp(around[0], around[1], phase_from - floorf(phase_from)));
    tone->sines[tone->count++] = complex_scaled(direction, root * root);
    power += root * root * root * root;
  }
  const float match = min_f(sqrtf(harmonics->power / power), MOST_MATCH);
  for (int h = 0; h < tone->count; ++h)
    tone->sines[h] = complex_scaled(tone->sines[h], match);
}

void tone_blend(Tone *tone, const Tone *other, float share) {
  if (share == 1)
    *tone = *other;
  if (share == 0 || share == 1)
    return;
  if (other->hz > 0) {
    const float toward = tone->hz > 0 ? share : 1;
    tone->advance = lerp(tone->advance, other->advance, toward);
    tone->pulse = toward > 0.5F ? other->pulse : tone->pulse;
    tone->hz = other->hz;
  }
  const int count = max_i(tone->count, other->count);
  for (int h = 0; h < count; ++h) {
    const Complex from = h < tone->count ? tone->sines[h] : (Complex){0, 0};
    const Complex to = h < other->count ? other->sines[h] : (Complex){0, 0};
    const float root = lerp(sqrtf(complex_size(from)), sqrtf(complex_size(to)), share);
    tone->sines[h] = complex_scaled(complex_direction(complex_lerp(from, to, share)), root * root);
  }
  tone->count = count;
}

void tone_place(Tone *tone, Pulse *pulse) {
  const float turns = pulse->sounding ? pulse->pulse + tone->advance : tone->pulse;
  *pulse = (Pulse){tone->hz > 0, turns - floorf(turns)};
  const Complex step = complex_of_turns(pulse->pulse);
  Complex turn = step;
  for (int h = 0; h < tone->count; ++h) {
    tone->sines[h] = complex_times(tone->sines[h], turn);
    turn = complex_times(turn, step);
  }
}

void tone_add(const Tone *tone, const Stft *stft, float gain, Complex *out) {
  for (int h = 0; h < tone->count; ++h)
    stft_add_sine(stft, out, (float)(h + 1) * tone->hz, complex_scaled(tone->sines[h], gain));
}
