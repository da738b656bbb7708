#include "music/line.h"

/* A slow drift of intonation with a quicker, smaller unsteadiness on top: what makes two singers beat gently.
 */
static const float DRIFT_SEMITONES = 0.22F;
static const float DRIFT_SECONDS = 0.7F;
static const float FLUTTER_SEMITONES = 0.08F;
static const float FLUTTER_SECONDS = 0.11F;
static const float LATEST_SECONDS = 0.04F;
static const float TIMING_SECONDS = 5;

Line line_create(uint32_t seed) {
  Random seeds = {seed};
  Line line = {0};
  line.drift = wander_create(random_bits(&seeds));
  line.flutter = wander_create(random_bits(&seeds));
  line.timing = wander_create(random_bits(&seeds));
  line.sway = random_signed(&seeds);
  return line;
}

float line_glide(Line *line, Aim aim, float sung, float step) {
  if (!line->sounding) {
    line->progress = 1;
  } else if (aim.goal != line->goal) {
    line->from_shift = line->shift;
    line->from_pitch = line->pitch;
    line->progress = 0;
  }
  line->sounding = true;
  line->goal = aim.goal;
  line->progress = min_f(line->progress + step, 1);
  /* Quick at first and gentle on arrival, so that a goal that keeps moving is still followed. */
  const float left = (1 - line->progress) * (1 - line->progress);
  line->shift = lerp(aim.shift, aim.melodic ? line->from_pitch - sung : line->from_shift, left);
  line->pitch = sung + line->shift;
  return line->shift;
}

Stray line_stray(Line *line, float seconds) {
  return (Stray){
      .semitones = DRIFT_SEMITONES * wander_advance(&line->drift, seconds / DRIFT_SECONDS) +
                   FLUTTER_SEMITONES * wander_advance(&line->flutter, seconds / FLUTTER_SECONDS),
      .seconds = LATEST_SECONDS * (1 + wander_advance(&line->timing, seconds / TIMING_SECONDS)) / 2,
  };
}

float line_sway(Line *line, float cycles) {
  line->sway += cycles;
  line->sway -= floorf(line->sway);
  return sinf(2 * PI_F * line->sway);
}
