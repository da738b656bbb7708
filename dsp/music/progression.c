#include "music/progression.h"

static const DescantData NO_DATA;

static Chord choose_chord(Progression *progression, const ProgressionSettings *settings, int degree) {
  const Harmony *past = &progression->past;
  Chord chord = {0};
  if (settings->choosing == CHOOSE_FROM_TABLE)
    return chord_table_chord(settings->table, degree);
  if (settings->choosing == CHOOSE_BY_STYLE && settings->style->knows[settings->minor]) {
    progression->present.belief = style_hear(settings->style, &past->belief, settings->minor, degree,
                                             settings->variety, &progression->random);
    chord = style_chord(progression->present.belief.chosen);
  } else {
    chord =
        intellichord(settings->minor, degree, past->sounded ? wrap_i(past->sung - settings->tonic, 12) : 0);
  }
  if (chord.notes)
    return chord;
  const ChordTable plain = chord_table(settings->minor ? TABLE_MINOR : TABLE_MAJOR, NO_DATA);
  return chord_table_chord(&plain, degree);
}

/* As the table has it, or a chord from elsewhere in the octave above the tonic, with its root below if it is
 * a triad. */
static Voicing as_written(const ProgressionSettings *settings, Chord chord, int sung) {
  const int degree = wrap_i(sung - settings->tonic, 12);
  const int tonic = sung - degree;
  Voicing voicing = {.sung = sung};
  if (settings->choosing == CHOOSE_FROM_TABLE) {
    for (; voicing.count < CHORD_TONES; ++voicing.count)
      voicing.notes[voicing.count] = tonic + settings->table->rows[degree][voicing.count];
    return voicing;
  }
  int tones = 0;
  for (int note = 0; note < 12; ++note)
    tones += chord_has(chord, note);
  if (tones < CHORD_TONES)
    voicing.notes[voicing.count++] = tonic - 12 + wrap_i(chord.root - tonic, 12);
  for (int note = tonic; voicing.count < CHORD_TONES; ++note)
    if (chord_has(chord, note))
      voicing.notes[voicing.count++] = note;
  return voicing;
}

static bool rises(Voicing voicing) {
  return voicing.notes[0] < voicing.notes[1] && voicing.notes[1] < voicing.notes[2] &&
         voicing.notes[2] < voicing.notes[3];
}

static void voice_chord(Progression *progression, const ProgressionSettings *settings, bool may_hold) {
  Harmony *present = &progression->present;
  const VoicingStyle style = settings->voicing;
  present->voicing = (Voicing){0};
  if (!present->chord.notes)
    return;
  const Voicing written = as_written(settings, present->chord, present->sung);
  /* With nothing to lead from, a table's own voicing is the close one around the singer. */
  const bool opens =
      settings->choosing == CHOOSE_FROM_TABLE && progression->past.voicing.count == 0 && rises(written) &&
      style.count == CHORD_TONES && !style.open && style.position == POSITION_AROUND &&
      (style.any_range || (written.notes[0] >= LOWEST_HUMAN_NOTE && written.notes[3] <= HIGHEST_HUMAN_NOTE));
  const Harmony *past = &progression->past;
  if (!settings->leads || opens)
    present->voicing = written;
  else if (may_hold && past->chord.notes == present->chord.notes &&
           voicing_suits(&past->voicing, present->sung, style))
    present->voicing = past->voicing;
  else
    present->voicing = voicing_lead(&past->voicing, present->chord, present->sung, style);
}

void progression_revoice(Progression *progression, const ProgressionSettings *settings) {
  voice_chord(progression, settings, false);
}

void progression_choose(Progression *progression, const ProgressionSettings *settings, int sung) {
  Harmony *present = &progression->present;
  *present = (Harmony){.sounded = true, .sung = sung, .chord = settings->given};
  if (settings->choosing != CHOOSE_GIVEN)
    present->chord = chord_transposed(choose_chord(progression, settings, wrap_i(sung - settings->tonic, 12)),
                                      settings->tonic);
  voice_chord(progression, settings, true);
}
