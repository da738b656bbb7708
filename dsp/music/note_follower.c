#include "music/note_follower.h"

/* After a consonant or a quick breath, the note before it is still the best guess. */
static const float SHORT_REST_SECONDS = 0.15F;

/* The first readings of a phrase are rough, so none of them binds. */
static const float FORMING_SECONDS = 0.007F;

/* Just under a semitone: wider than most vibrato, and narrower than the smallest step. */
static const float LEAST_REACH = 0.88F;
static const float REACH_PER_DEPTH = 1.3F;
/* A room or a rough voice makes the pitch jitter, and then a leap has to go further. */
static const float REACH_PER_JITTER = 1;
static const float JITTER_SECONDS = 0.2F;
static const float WIDEST_JITTER = 0.4F;
/* A vibrato that is under way may swell by this much beyond its measured depth. */
static const float SWELL_SEMITONES = 0.35F;
/* A leap has to outlast a glitch of the tracker, and with an operatic vibrato also an unusually wide crest.
 */
static const float LEAP_SECONDS = 0.007F;
static const float LEAP_SECONDS_PER_DEPTH = 0.13F;

/* A step against the swing of a vibrato never leaves its reach: the pitch only fails to come back. */
static const float HIDDEN_STEP_SEMITONES = 0.85F;
/* An operatic vibrato is less regular, and needs a clearer sign. */
static const float HIDDEN_STEP_PER_DEPTH = 3;
static const float LANDING_SEMITONES = 0.35F;
/* Any further from the new note, the vibrato may only have stopped. */
static const float NEARNESS_SEMITONES = 0.5F;

static const float MEAN_SECONDS = 0.12F;
/* The crest of a vibrato does not linger this long. */
static const float STILL_SEMITONES = 0.15F;
static const float STILL_SECONDS = 0.06F;
static const float HYSTERESIS_SEMITONES = 0.2F;
/* That of a shallow one can, so for a little longer the pitch has to be clearly on the other note. */
static const float SURE_SECONDS = 0.1F;
static const float EARLY_HYSTERESIS_SEMITONES = 0.5F;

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

static void measure_jitter(NoteFollower *follower, float pitch, bool onset) {
  const float stride = onset ? 0 : pitch - follower->last;
  const float change = min_f(fabsf(stride - follower->stride), WIDEST_JITTER);
  follower->jitter = flush_tiny(lerp(follower->jitter, change, follower->step / JITTER_SECONDS));
  follower->last = pitch;
  follower->stride = stride;
}

static void follow_hidden_step(NoteFollower *follower, const Scale *scale, float pitch) {
  Vibrato *vibrato = &follower->vibrato;
  if (!vibrato_is_foreseen(vibrato) || fabsf(vibrato->centre - follower->note) > NEARNESS_SEMITONES)
    return;
  const float centre = pitch - vibrato_expected(vibrato);
  const float step = fabsf(centre - vibrato->centre);
  if (step < HIDDEN_STEP_SEMITONES + HIDDEN_STEP_PER_DEPTH * max_f(0, vibrato->depth - LEAST_REACH))
    return;
  const float note = scale_nearest(scale, centre);
  if (note == follower->note || fabsf(centre - note) > LANDING_SEMITONES ||
      fabsf(pitch - note) > NEARNESS_SEMITONES)
    return;
  move_to(follower, note);
  vibrato_restart(vibrato, pitch);
}

static void follow_leap(NoteFollower *follower, const Scale *scale, float pitch, bool at_once) {
  Vibrato *vibrato = &follower->vibrato;
  const float reach = max_f(LEAST_REACH * grain_of(scale), REACH_PER_DEPTH * vibrato->depth) +
                      REACH_PER_JITTER * follower->jitter;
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
  const float hysteresis = settled.seconds < SURE_SECONDS ? EARLY_HYSTERESIS_SEMITONES : HYSTERESIS_SEMITONES;
  if (fabsf(settled.pitch - rival) + hysteresis * grain_of(scale) < fabsf(off)) {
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
  follower->phrase = follower->rest > SHORT_REST_SECONDS ? 0 : follower->phrase + follower->step;
  if (follower->phrase < FORMING_SECONDS || disowned)
    move_to(follower, scale_nearest(scale, pitch));
  if (onset) {
    vibrato_restart(&follower->vibrato, pitch);
    follower->rest = follower->held = follower->stay = 0;
  }
  vibrato_hear(&follower->vibrato, pitch, follower->step);
  measure_jitter(follower, pitch, onset);
  follow_hidden_step(follower, scale, pitch);
  follow_leap(follower, scale, pitch, onset);
  const Settled settled = settle(follower, pitch);
  if (settled.seconds > 0)
    follow_settled(follower, scale, settled);
  return follower->note;
}

void note_follower_rest(NoteFollower *follower) {
  follower->rest += follower->step;
}
