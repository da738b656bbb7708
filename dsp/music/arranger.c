#include "music/arranger.h"

/* A note shorter than this was a slide or a scoop on the way to another. */
static const float HELD_SECONDS = 0.07F;
/* The old chord stands through a slide, or each note on the way would throw the voices about. */
static const float ARRIVAL_SECONDS = 0.025F;
/* After a breath, even the same note gets a new chord; after a long rest, a new phrase begins. */
static const float BREATH_SECONDS = 0.15F;
static const float PHRASE_REST_SECONDS = 2;

Arranger arranger_create(Clock clock, uint32_t seed) {
  return (Arranger){.hop_seconds = clock.hop_seconds,
                    .follower = note_follower_create(clock),
                    .progression.random = {seed},
                    .note = 60};
}

/* Returns whether a new note has begun. */
static bool follow_singer(Arranger *arranger, const Scale *scale, float sung) {
  if (sung == 0) {
    note_follower_rest(&arranger->follower);
    arranger->rest += arranger->hop_seconds;
    return false;
  }
  const float note = note_follower_hear(&arranger->follower, scale, sung);
  const bool begins = !arranger->has_note || note != arranger->note || arranger->rest > BREATH_SECONDS;
  Progression *progression = &arranger->progression;
  if (arranger->rest > PHRASE_REST_SECONDS)
    progression->past = (Harmony){0};
  else if (begins && arranger->held >= HELD_SECONDS)
    progression->past = progression->present;
  arranger->held = begins ? 0 : arranger->held + arranger->hop_seconds;
  arranger->has_note = true;
  arranger->note = note;
  arranger->rest = 0;
  return begins;
}

/* The chord that the parts make, with the singer unless they are on their own. */
static Chord chord_of_parts(const Arranger *arranger, bool with_singer) {
  unsigned notes = with_singer ? pitch_class_bit(round_i(arranger->note)) : 0;
  float bass = with_singer ? arranger->note : KEYBOARD_KEYS;
  for (const Part *part = arranger->parts; part < arranger->parts + ARRANGER_VOICES; ++part) {
    notes |= part->sings ? pitch_class_bit(round_i(part->note)) : 0;
    bass = part->sings ? min_f(bass, part->note) : bass;
  }
  return chord_of(notes, round_i(bass));
}

static void arrange_intervals(Arranger *arranger, const Arrangement *arrangement) {
  for (int v = 0; v < ARRANGER_VOICES; ++v) {
    Part *part = &arranger->parts[v];
    *part = (Part){
        .sings = v < arrangement->voices, .note = arranger->note + arrangement->semitones[v], .level = 1};
    if (part->sings && arrangement->mode == MODE_SCALE)
      part->note = scale_harmony(&arrangement->scale, arranger->note, arrangement->steps[v]);
  }
  arranger->chord = chord_of_parts(arranger, true);
}

static const uint8_t *velocities_of(const Arrangement *arrangement, const Keyboard *keyboard) {
  return arrangement->latches ? keyboard->latched : keyboard->sounding;
}

static bool holds(const int *keys, int count, int key) {
  bool found = false;
  for (int i = 0; i < count; ++i)
    found = found || keys[i] == key;
  return found;
}

/* A key keeps its voice for as long as it sounds, and a new one takes the first that is free. */
static void arrange_keys(Arranger *arranger, const Arrangement *arrangement, const Keyboard *keyboard) {
  const uint8_t *velocities = velocities_of(arrangement, keyboard);
  int newest[ARRANGER_VOICES];
  const int count =
      keyboard_newest(keyboard, velocities, newest, arrangement->voices > 0 ? ARRANGER_VOICES : 0);
  for (int v = 0; v < ARRANGER_VOICES; ++v)
    arranger->keys[v] = holds(newest, count, arranger->keys[v] - 1) ? arranger->keys[v] : 0;
  for (int i = count - 1, v = 0; i >= 0; --i) {
    if (holds(arranger->keys, ARRANGER_VOICES, newest[i] + 1))
      continue;
    while (arranger->keys[v])
      ++v;
    arranger->keys[v] = newest[i] + 1;
  }
  for (int v = 0; v < ARRANGER_VOICES; ++v) {
    const int key = arranger->keys[v] - 1;
    arranger->parts[v].sings = key >= 0;
    if (key >= 0)
      arranger->parts[v] = (Part){true, true, (float)key, (float)velocities[key] / 127};
  }
  arranger->chord = chord_of_parts(arranger, false);
}

static Chord chord_of_keys(const uint8_t *velocities) {
  unsigned notes = 0;
  int bass = 0;
  for (int key = KEYBOARD_KEYS - 1; key >= 0; --key) {
    notes |= velocities[key] ? pitch_class_bit(key) : 0;
    bass = velocities[key] ? key : bass;
  }
  return chord_of(notes, bass);
}

static ProgressionSettings settings_for(const Arrangement *arrangement, Cue cue) {
  ProgressionSettings settings = arrangement->progression;
  settings.choosing = CHOOSE_GIVEN;
  if (arrangement->mode == MODE_FOLLOW)
    settings.given = cue.accompaniment;
  else if (arrangement->mode == MODE_MIDI_CHORD)
    settings.given = chord_of_keys(velocities_of(arrangement, cue.keyboard));
  else
    settings.choosing = (Choosing)(CHOOSE_FROM_TABLE + (arrangement->mode - MODE_CHORDS));
  return settings;
}

static void arrange_chord(Arranger *arranger, const Arrangement *arrangement, Cue cue, bool begins) {
  Progression *progression = &arranger->progression;
  const ProgressionSettings settings = settings_for(arrangement, cue);
  const ProgressionSettings *last = &arranger->chosen_with;
  const bool given_anew = settings.given.notes != last->given.notes;
  if (given_anew && !begins && progression->present.voicing.count > 0 && arranger->held >= HELD_SECONDS)
    progression->past = progression->present;
  /* A control that moves must not draw a new chord from the style on every hop. */
  if (begins || given_anew || !progression->present.sounded || settings.choosing != last->choosing ||
      settings.tonic != last->tonic || settings.minor != last->minor || settings.table != last->table)
    progression_choose(progression, &settings, round_i(arranger->note));
  else if (settings.leads != last->leads || settings.voicing.count != last->voicing.count ||
           settings.voicing.open != last->voicing.open || settings.voicing.position != last->voicing.position)
    progression_revoice(progression, &settings);
  arranger->chosen_with = settings;
  arranger->chord = progression->present.chord;

  /* Voices that sing with an instrument have to agree with it, and not with the singer. */
  const bool accompanies = settings.choosing == CHOOSE_GIVEN;
  /* Past four, the voices double the lines, as the sections of a choir do. */
  const Voicing *voicing = &progression->present.voicing;
  for (int v = 0; v < ARRANGER_VOICES; ++v) {
    arranger->parts[v].sings = v < arrangement->voices && voicing->count > 0;
    if (!arranger->parts[v].sings)
      continue;
    const float note = (float)voicing->notes[v % voicing->count];
    arranger->parts[v] = (Part){
        true, accompanies, arrangement->scale.custom ? scale_nearest(&arrangement->scale, note) : note, 1};
  }
}

/* The singer cannot be retuned, so the chord is pure around the singer's note if that is one of its own. */
static void tune_purely(Arranger *arranger) {
  const int sung = round_i(arranger->note);
  const float anchor = chord_has(arranger->chord, sung) ? chord_just_offset(arranger->chord, sung) : 0;
  for (Part *part = arranger->parts; part < arranger->parts + ARRANGER_VOICES; ++part)
    if (part->sings)
      part->note += chord_just_offset(arranger->chord, round_i(part->note)) - (part->fixed ? 0 : anchor);
}

static bool has_chord_to_hold(const Arranger *arranger, const Arrangement *arrangement) {
  bool sings = false;
  for (int v = 0; v < ARRANGER_VOICES; ++v)
    sings = sings || arranger->parts[v].sings;
  return sings && arrangement->voices > 0;
}

static void freeze(Arranger *arranger) {
  for (int v = 0; v < ARRANGER_VOICES; ++v)
    arranger->parts[v].fixed = true;
  arranger->progression.present.sounded = false;
}

void arranger_hear(Arranger *arranger, const Arrangement *arrangement, Cue cue) {
  const bool had_note = arranger->has_note;
  const bool legato = had_note && arranger->rest == 0;
  arranger->arriving = follow_singer(arranger, &arrangement->scale, cue.sung) || arranger->arriving;
  if (arrangement->frozen && (had_note || arrangement->mode == MODE_MIDI) &&
      has_chord_to_hold(arranger, arrangement)) {
    freeze(arranger);
    return;
  }
  const bool has_chords = arrangement->mode > MODE_SCALE && arrangement->mode != MODE_MIDI;
  const bool begins = arranger->arriving && (!has_chords || !legato || arranger->held >= ARRIVAL_SECONDS);
  arranger->arriving = arranger->arriving && !begins;
  const bool keys_changed = cue.keyboard->changes != arranger->keyboard_changes;
  const bool chord_changed =
      arrangement->mode == MODE_FOLLOW && cue.accompaniment.notes != arranger->chord.notes;
  if (!begins && !cue.changed && !keys_changed && !chord_changed)
    return;
  arranger->keyboard_changes = cue.keyboard->changes;
  if (arrangement->mode == MODE_MIDI)
    arrange_keys(arranger, arrangement, cue.keyboard);
  else if (arrangement->mode <= MODE_SCALE)
    arrange_intervals(arranger, arrangement);
  else
    arrange_chord(arranger, arrangement, cue, begins);
  if (arrangement->mode == MODE_MIDI || arrangement->mode <= MODE_SCALE)
    arranger->progression.present = (Harmony){0};
  if (arrangement->just && !arrangement->scale.custom)
    tune_purely(arranger);
}
