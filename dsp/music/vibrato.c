#include "music/vibrato.h"

#include "base/maths.h"

/* A smaller reversal is jitter. */
static const float TURN_SEMITONES = 0.15F;
/* Half a cycle at about 9 and 4 Hz. */
static const float SHORTEST_SWING_SECONDS = 0.055F;
static const float LONGEST_SWING_SECONDS = 0.135F;
static const float ALIKE = 0.65F;
static const float DEEPEST_SEMITONES = 1.8F;
static const float FORGET_SECONDS = 3;

void vibrato_restart(Vibrato *vibrato, float pitch) {
  *vibrato = (Vibrato){.turns = turns_from(pitch), .depth = vibrato->depth};
}

static void turn(Vibrato *vibrato, Swing last) {
  const float swing = last.size;
  const bool timely = last.seconds >= SHORTEST_SWING_SECONDS && last.seconds <= LONGEST_SWING_SECONDS;
  /* One swing alone may be a change of note; it takes two alike, there and back. */
  const float smaller = min_f(swing, vibrato->swing);
  vibrato->swinging =
      timely && smaller > ALIKE * max_f(swing, vibrato->swing) && smaller < 2 * DEEPEST_SEMITONES;
  if (vibrato->swinging) {
    const float depth = lerp(smaller, max_f(swing, vibrato->swing), 0.3F) / 2;
    vibrato->centre = last.middle;
    vibrato->depth = max_f(depth, lerp(vibrato->depth, depth, 0.3F));
  }
  if (vibrato->swinging && vibrato->lasted > 0) {
    vibrato->crest = vibrato->turns.turn - last.middle;
    vibrato->since_crest = vibrato->turns.elapsed;
    vibrato->half_cycle = last.seconds;
  }
  vibrato->swing = timely ? swing : 0;
}

void vibrato_hear(Vibrato *vibrato, float pitch, float seconds) {
  Swing last;
  vibrato->since_crest += seconds;
  if (turns_hear(&vibrato->turns, pitch, seconds, TURN_SEMITONES, &last))
    turn(vibrato, last);
  if (vibrato->turns.elapsed > 1.5F * LONGEST_SWING_SECONDS)
    vibrato->swinging = false;
  vibrato->lasted = vibrato->swinging ? vibrato->lasted + seconds : 0;
  if (!vibrato->swinging)
    vibrato->depth = flush_tiny(vibrato->depth * (1 - seconds / FORGET_SECONDS));
}

bool vibrato_is_foreseen(const Vibrato *vibrato) {
  return vibrato->since_crest < 2 * vibrato->half_cycle;
}

float vibrato_expected(const Vibrato *vibrato) {
  return vibrato->crest * cosf(PI_F * vibrato->since_crest / vibrato->half_cycle);
}
