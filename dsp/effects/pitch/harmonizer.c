/* Other singers beside the one at the microphone: each holds an interval, or a number of steps in a key. */
#include "base/param.h"
#include "effects/effect.h"
#include "music/line.h"
#include "music/note_follower.h"
#include "shift/choir.h"

enum { MODE, KEY, SCALE, A4, SHIFTER, VOICES, DRY, WET, HUMANIZE, CORRECTION, PARAM_COUNT };
enum { SEMITONES, STEPS, GAIN, PAN, FORMANT, GLIDE, VOICE_PARAM_COUNT };
enum { MODE_INTERVAL, MODE_SCALE };
enum { SUNG_NOTE, SCALE_NOTES, READOUT_COUNT };

#define SILENT_DB (-60.0F)
/* Correction and slides may pass the widest interval by a little. */
#define FURTHEST_SEMITONES (WIDEST_SHIFT_SEMITONES + 2)

static const DescantName MODES[] = {
    [MODE_INTERVAL] = {"interval", "Fixed interval", "Each voice keeps its distance in semitones."},
    [MODE_SCALE] = {"scale", "In key", "Each voice keeps its distance in steps of the scale."},
};

static CHOICE_FUNCTION(mode_name, MODES, &MODES[index]);

static const DescantParam PARAMS[PARAM_COUNT] = {
    [MODE] = {{"mode", "Mode", "How the voices choose their notes."},
              .kind = DESCANT_CHOICE,
              .choice = mode_name,
              .initial = MODE_SCALE},
    [KEY] = {{"key", "Key", "The scale's first note."}, .kind = DESCANT_CHOICE, .choice = key_name},
    [SCALE] = {{"scale", "Scale", "The notes that the voices sing."},
               .kind = DESCANT_CHOICE,
               .choice = scale_name},
    [A4] = {{"a4", "Tuning", "The pitch of the A above middle C."},
            .unit = "Hz",
            .min = 390,
            .max = 490,
            .initial = 440},
    [SHIFTER] = {{"shifter", "Shifter", "How the voices are made."},
                 .kind = DESCANT_CHOICE,
                 .choice = shifter_name,
                 .fixed = true},
    [VOICES] = {{"voices", "Voices", "How many sing. Together they are as loud as one."},
                .kind = DESCANT_INTEGER,
                .min = 0,
                .max = MOST_VOICES,
                .initial = 1},
    [DRY] = {{"dry", "Dry", "The level of the singer's own voice."}, .max = 1, .initial = 1},
    [WET] = {{"wet", "Wet", "The level of the added voices."}, .max = 1, .initial = 0.8F},
    [HUMANIZE] = {{"humanize", "Humanize",
                   "Each voice's own drift, at 1 up to 30 cents and 40 ms; 0 is exact."},
                  .max = 1,
                  .initial = 0.25F},
    [CORRECTION] = {{"correction", "Correction",
                     "At 0 the voices follow the singer's inflection; at 1 they hold the exact note."},
                    .max = 1},
};

/* Thirds, fifths and octaves on both sides, so that any number of voices makes a chord; then the same again.
 */
static const float FIRST_STEPS[MOST_VOICES] = {2, -3, -7, 4, -5, 7, 0, 2, -3, -7, 4, -5, 0, 2, -3, -7};
static const float FIRST_SEMITONES[MOST_VOICES] = {4,  -5,  -12, 7,  -8, 12, 0,  4,
                                                   -5, -12, 7,   -8, 0,  4,  -5, -12};
static const float FIRST_PANS[MOST_VOICES] = {0,    -0.4F, 0.2F,  0.5F, -0.6F, -0.2F, 0.7F, -0.7F,
                                              0.6F, -0.3F, -0.5F, 0.4F, -0.8F, 0.8F,  0.1F, -0.1F};

static const DescantParam VOICE_PARAMS[VOICE_PARAM_COUNT] = {
    [SEMITONES] = {{"semitones", "Interval", "The distance from the singer in mode interval."},
                   .unit = "semitones",
                   .min = -WIDEST_SHIFT_SEMITONES,
                   .max = WIDEST_SHIFT_SEMITONES,
                   .member_initials = FIRST_SEMITONES},
    [STEPS] = {{"steps", "Steps",
                "The distance in mode scale; 2 is a third above. Past two octaves it folds back."},
               .kind = DESCANT_INTEGER,
               .min = -24,
               .max = 24,
               .member_initials = FIRST_STEPS},
    [GAIN] = {{"gain", "Gain", "The voice's level; the lowest value is silence."},
              .unit = "dB",
              .min = SILENT_DB,
              .max = 12},
    [PAN] = {{"pan", "Pan", "From left to right."}, .min = -1, .max = 1, .member_initials = FIRST_PANS},
    [FORMANT] = {{"formant", "Formant", "Down for a larger singer, up for a smaller one; the pitch stays."},
                 .unit = "semitones",
                 .min = -WIDEST_FORMANT_SEMITONES,
                 .max = WIDEST_FORMANT_SEMITONES},
    [GLIDE] = {{"glide", "Glide", "The time that the voice takes to slide to a new note or interval."},
               .unit = "ms",
               .max = 2000,
               .initial = 10},
};

static const DescantMeter READOUTS[READOUT_COUNT] = {
    [SUNG_NOTE] = {{"note", "Sung note", "The MIDI note that the singer is taken to mean; 0 when unvoiced."},
                   .unit = "semitones",
                   .min = 36,
                   .max = 84},
    [SCALE_NOTES] = {{"scaleNotes", "Scale notes",
                      "The scale's pitch classes as bits: 1 for C, 2 for C♯, 4 for D and so on."},
                     .max = 4095},
};

static const DescantMeter VOICE_READOUTS[] = {
    {{"pitch", "Pitch", "What the voice is singing; 0 when it is not."},
     .unit = "Hz",
     .min = 60,
     .max = 2200},
};

typedef struct {
  Choir choir;
  NoteFollower follower;
  Scale scale;
  float sung_hz;
  int note;
  Line lines[MOST_VOICES];
  ChoirPart parts[MOST_VOICES];
} Harmonizer;

static void *create(Arena *arena, const EffectSetup *setup) {
  Harmonizer self = {.follower = note_follower_create(setup->clock)};
  self.choir =
      choir_create(arena, setup->clock, shifter_at((int)setup->values[SHIFTER]), LINE_LATEST_SECONDS);
  Random seeds = {setup->seed};
  for (int v = 0; v < MOST_VOICES; ++v) {
    self.lines[v] = line_create(random_bits(&seeds));
    self.parts[v].shift.ratio = 1;
  }
  return arena_keep(arena, &self, sizeof self);
}

static void place(ChoirPart *part, const float *values, const float *voice) {
  const float gain = voice[GAIN] > SILENT_DB ? values[WET] * db_to_gain(voice[GAIN]) : 0;
  stereo_pan(voice[PAN], part->gain);
  part->gain[0] *= gain;
  part->gain[1] *= gain;
  part->shift.formant = semitones_to_ratio(voice[FORMANT]);
  part->shift.follow = 1 - values[CORRECTION];
}

static float interval_for(const Harmonizer *self, const float *values, const float *voice) {
  if (values[MODE] == MODE_INTERVAL)
    return voice[SEMITONES];
  int interval = scale_harmony(&self->scale, self->note, (int)voice[STEPS]) - self->note;
  while (fabsf((float)interval) > WIDEST_SHIFT_SEMITONES)
    interval += interval > 0 ? -12 : 12;
  return (float)interval;
}

/* Semitones from `sung`, the singer's fractional note, to this voice. */
static float shift_for(Harmonizer *self, int v, const float *values, const float *voice, float sung) {
  const float interval = interval_for(self, values, voice);
  const float step = self->choir.clock.hop_seconds / max_f(voice[GLIDE] / 1000, 1e-6F);
  const float note = (float)self->note;
  const float shift = interval + values[CORRECTION] * (note - sung);
  /* A plain transposition has no notes of its own to slide between, only intervals. */
  const bool transposing = values[MODE] == MODE_INTERVAL && values[CORRECTION] == 0;
  const Aim aim = {.goal = transposing ? interval : note + interval, .shift = shift, .melodic = !transposing};
  return clamp_f(line_glide(&self->lines[v], aim, sung, step), -FURTHEST_SEMITONES, FURTHEST_SEMITONES);
}

static void tick(void *state, const EffectHop *hop) {
  Harmonizer *self = state;
  const float *values = hop->values;
  const Pitch *pitch = &hop->input->tracker.pitch;
  if (hop->moved)
    self->scale = scale_in_key((int)values[SCALE], (int)values[KEY]);

  self->sung_hz = self->choir.shifter->source_hz(pitch);
  const bool voiced = self->sung_hz > 0;
  const float sung = voiced ? hz_to_note(self->sung_hz, values[A4]) : 0;
  if (voiced)
    self->note = note_follower_hear(&self->follower, &self->scale, sung);
  else
    note_follower_rest(&self->follower);

  const float *voice = values + PARAM_COUNT;
  for (int v = 0; v < MOST_VOICES; ++v, voice += VOICE_PARAM_COUNT) {
    ChoirPart *part = &self->parts[v];
    part->shift.active = v < (int)values[VOICES];
    if (!part->shift.active || !voiced)
      self->lines[v].sounding = false;
    if (!part->shift.active)
      continue;
    if (hop->moved)
      place(part, values, voice);
    const Stray stray = line_stray(&self->lines[v], self->choir.clock.hop_seconds);
    part->late_seconds = values[HUMANIZE] * stray.seconds;
    if (voiced)
      part->shift.ratio =
          semitones_to_ratio(shift_for(self, v, values, voice, sung) + values[HUMANIZE] * stray.semitones);
  }
  choir_tick(&self->choir, pitch, self->parts, values[DRY]);
}

static void process(void *state, Stereo sound, Span span) {
  choir_process(&((Harmonizer *)state)->choir, sound, span);
}

static float readout(const void *state, int index) {
  const Harmonizer *self = state;
  if (index == SUNG_NOTE)
    return self->sung_hz > 0 ? (float)self->note : 0;
  if (index == SCALE_NOTES)
    return (float)scale_pitch_classes(&self->scale);
  const ShiftControl *shift = &self->parts[index - READOUT_COUNT].shift;
  return shift->active ? self->sung_hz * shift->ratio : 0;
}

const DescantEffect EFFECT_HARMONIZER = {
    .name = {"harmonizer", "Harmonizer",
             "Adds up to sixteen voices to a singer, in key or at fixed intervals."},
    .params = PARAMS,
    .param_count = PARAM_COUNT,
    .readouts = READOUTS,
    .readout_count = READOUT_COUNT,
    .group = {"voice", MOST_VOICES, VOICE_PARAMS, VOICE_PARAM_COUNT, VOICE_READOUTS,
              COUNT_OF(VOICE_READOUTS)},
    .needs = NEEDS_PITCH,
    .tail_seconds = 0.25F,
    .create = create,
    .tick = tick,
    .process = process,
    .readout = readout,
};
