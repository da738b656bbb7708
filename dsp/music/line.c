#include "music/line.h"

/* A slow drift of intonation with a quicker, smaller unsteadiness on top: what makes two singers beat gently.
 */
static const float DRIFT_SEMITONES = 0.22F;
static const float DRIFT_SECONDS = 0.7F;
static const float FLUTTER_SEMITONES = 0.08F;
static const float FLUTTER_SECONDS = 0.11F;
static const float LATEST_SECONDS = 0.04F;
static const float TIMING_SECONDS = 5;
static const float VIBRATO_REACH = 1;
/* A voice that waits for the singer gives way over this time. */
static const float WAITING_SECONDS = 0.08F;

Line line_create(uint32_t seed) {
  Random seeds = {seed};
  Line line = {0};
  line.drift = wander_create(random_bits(&seeds));
  line.flutter = wander_create(random_bits(&seeds));
  line.timing = wander_create(random_bits(&seeds));
  line.sway = random_signed(&seeds);
  return line;
}

/* The value nearest to `x` that lies between 0 and `limit`. */
static float between_zero_and(float limit, float x) {
  return clamp_f(x, min_f(limit, 0), max_f(limit, 0));
}

/* A singer's whole tone can be the voice's semitone. The voice then waits where it is until the singer has
 * caught up, instead of jumping back. */
static void wait_for_singer(Line *line, Aim aim, bool is_new, float seconds) {
  const float wanted = between_zero_and(aim.bend, line->pitch - aim.note) - aim.bend;
  if (is_new)
    line->lead = wanted * (aim.note - line->goal) > 0 ? wanted : 0;
  else
    line->lead = flush_tiny(between_zero_and(line->lead * (1 - seconds / WAITING_SECONDS), wanted));
}

float line_glide(Line *line, Aim aim, float sung, float step, float seconds) {
  const float goal = aim.motion == MOTION_TRANSPOSED ? roundf(aim.interval * 1000) : aim.note;
  const bool is_new = line->sounding && goal != line->goal;
  if (!line->sounding) {
    line->progress = 1;
  } else if (is_new) {
    line->from_shift = line->shift;
    line->from_pitch = line->pitch;
    line->progress = 0;
  }
  if (line->sounding && aim.motion == MOTION_PARALLEL) {
    /* Before the next note is decided, the voice goes with the singer no faster than an octave a slide. */
    const float reach = max_f(fabsf(line->pitch - aim.note), VIBRATO_REACH) + 12 * step;
    aim.bend = clamp_f(aim.bend, -reach, reach);
    wait_for_singer(line, aim, is_new, seconds);
  } else {
    line->lead = 0;
  }
  line->sounding = true;
  line->goal = goal;
  line->progress = min_f(line->progress + step, 1);
  /* Quick at first and gentle on arrival, so that a goal that keeps moving is still followed. */
  const float left = (1 - line->progress) * (1 - line->progress);
  line->shift = aim.motion == MOTION_TRANSPOSED
                    ? lerp(aim.interval, line->from_shift, left)
                    : lerp(aim.note + aim.bend + line->lead, line->from_pitch, left) - sung;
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
