#include "music/note_follower.h"

/* After a consonant or a quick breath, the note before it is still the best guess. */
static const float SHORT_REST_SECONDS = 0.15F;

/* Just under a semitone: wider than most vibrato, and narrower than the smallest step. */
static const float LEAST_REACH = 0.88F;
static const float REACH_PER_DEPTH = 1.3F;
/* A vibrato that is under way may swell by this much beyond its measured depth. */
static const float SWELL_SEMITONES = 0.35F;
/* A leap has to outlast a glitch of the tracker, and with an operatic vibrato also an unusually wide crest.
 */
static const float LEAP_SECONDS = 0.007F;
static const float LEAP_SECONDS_PER_DEPTH = 0.13F;

static const float MEAN_SECONDS = 0.12F;
/* The crest of a vibrato does not linger this long. */
static const float STILL_SEMITONES = 0.15F;
static const float STILL_SECONDS = 0.06F;
static const float HYSTERESIS_SEMITONES = 0.2F;

/* A note outside the scale has to be held, and be in tune; otherwise it is a slide or a flat note. */
static const float OUTSIDE_SECONDS = 0.15F;
static const float OUTSIDE_SECONDS_PER_DEPTH = 0.3F;
static const float OUTSIDE_SEMITONES = 0.3F;

static const float TUNING_SECONDS = 1.5F;
static const float FURTHEST_TUNING = 0.35F;

typedef struct {
  float pitch;
  float seconds; /* 0 if the pitch has not settled */
} Settled;

NoteFollower note_follower_create(Clock clock) {
  return (NoteFollower){.step = clock.hop_seconds, .rest = 1};
}

/* The distances above are for semitones, and shrink with a finer scale. */
static float grain_of(const Scale *scale) {
  return min_f(scale->period / (float)scale->count, 1);
}

static void move_to(NoteFollower *follower, float note) {
  follower->note = note;
  follower->held = follower->leaping = 0;
}

static void follow_leap(NoteFollower *follower, const Scale *scale, float pitch, bool at_once) {
  Vibrato *vibrato = &follower->vibrato;
  const float reach = max_f(LEAST_REACH * grain_of(scale), REACH_PER_DEPTH * vibrato->depth);
  if (fabsf(pitch - vibrato->centre) > max_f(reach, vibrato->depth + SWELL_SEMITONES))
    vibrato->swinging = false;
  const float nearest = scale_nearest(scale, pitch);
  if (vibrato->swinging || fabsf(pitch - follower->note) <= reach || nearest == follower->note) {
    follower->leaping = 0;
    return;
  }
  follower->leaping += follower->step;
  if (at_once ||
      follower->leaping > LEAP_SECONDS + LEAP_SECONDS_PER_DEPTH * max_f(0, vibrato->depth - LEAST_REACH))
    move_to(follower, nearest);
}

static Settled settle(NoteFollower *follower, float pitch) {
  follower->held += follower->step;
  follower->mean = lerp(follower->mean, pitch, follower->step / min_f(follower->held, MEAN_SECONDS));
  if (fabsf(pitch - follower->still) > STILL_SEMITONES)
    follower->stay = 0;
  follower->stay += follower->step;
  follower->still = lerp(follower->still, pitch, follower->step / min_f(follower->stay, MEAN_SECONDS));

  if (follower->vibrato.swinging)
    return (Settled){follower->vibrato.centre, follower->vibrato.lasted};
  if (follower->stay > STILL_SECONDS)
    return (Settled){follower->still, follower->stay};
  return (Settled){follower->mean, follower->held > 2 * MEAN_SECONDS ? follower->held : 0};
}

static void follow_settled(NoteFollower *follower, const Scale *scale, Settled settled) {
  const float off = settled.pitch - follower->note;
  const float semitone = floorf(settled.pitch + 0.5F);
  const bool deliberate =
      !follower->strict && !scale->custom &&
      settled.seconds > OUTSIDE_SECONDS + OUTSIDE_SECONDS_PER_DEPTH * follower->vibrato.depth &&
      fabsf(settled.pitch - semitone) < OUTSIDE_SEMITONES;
  const float rival = deliberate ? semitone : scale_nearest(scale, settled.pitch);
  if (fabsf(settled.pitch - rival) + HYSTERESIS_SEMITONES * grain_of(scale) < fabsf(off)) {
    move_to(follower, rival);
  } else if (!follower->strict && fabsf(off) < 0.5F) {
    const float tuning = follower->tuning + off * follower->step / TUNING_SECONDS;
    follower->tuning = clamp_f(tuning, -FURTHEST_TUNING * grain_of(scale), FURTHEST_TUNING * grain_of(scale));
  }
}

float note_follower_hear(NoteFollower *follower, const Scale *scale, float sung) {
  const float pitch = sung - follower->tuning;
  const bool onset = follower->rest > 0;
  const bool disowned = (follower->strict || scale->custom) && !scale_contains(scale, follower->note);
  if (follower->rest > SHORT_REST_SECONDS || disowned)
    move_to(follower, scale_nearest(scale, pitch));
  if (onset) {
    vibrato_restart(&follower->vibrato, pitch);
    follower->rest = follower->held = follower->stay = 0;
  }
  vibrato_hear(&follower->vibrato, pitch, follower->step);
  follow_leap(follower, scale, pitch, onset);
  const Settled settled = settle(follower, pitch);
  if (settled.seconds > 0)
    follow_settled(follower, scale, settled);
  return follower->note;
}

void note_follower_rest(NoteFollower *follower) {
  follower->rest += follower->step;
}
