#include "music/scale.h"

#include <stdlib.h>

#include "base/param.h"

static const DescantName KEYS[] = {
    {"C", "C", NULL},        {"C#", "C♯ / D♭", NULL}, {"D", "D", NULL},        {"D#", "D♯ / E♭", NULL},
    {"E", "E", NULL},        {"F", "F", NULL},        {"F#", "F♯ / G♭", NULL}, {"G", "G", NULL},
    {"G#", "G♯ / A♭", NULL}, {"A", "A", NULL},        {"A#", "A♯ / B♭", NULL}, {"B", "B", NULL},
};

static const struct {
  DescantName name;
  const char *steps; /* semitones from each note to the next */
} SCALES[] = {
    {{"major", "Major", NULL}, "2212221"},
    {{"minor", "Minor", NULL}, "2122122"},
    {{"harmonicMinor", "Harmonic minor", NULL}, "2122131"},
    {{"melodicMinor", "Melodic minor", NULL}, "2122221"},
    {{"ionian", "Ionian", NULL}, "2212221"},
    {{"dorian", "Dorian", NULL}, "2122212"},
    {{"phrygian", "Phrygian", NULL}, "1222122"},
    {{"lydian", "Lydian", NULL}, "2221221"},
    {{"mixolydian", "Mixolydian", NULL}, "2212212"},
    {{"aeolian", "Aeolian", NULL}, "2122122"},
    {{"locrian", "Locrian", NULL}, "1221222"},
    {{"majorPentatonic", "Major pentatonic", NULL}, "22323"},
    {{"minorPentatonic", "Minor pentatonic", NULL}, "32232"},
    {{"blues", "Blues", NULL}, "321132"},
    {{"chromatic", "Chromatic", NULL}, "111111111111"},
};

CHOICE_FUNCTION(key_name, KEYS, &KEYS[index]);
CHOICE_FUNCTION(scale_name, SCALES, &SCALES[index].name);

Scale scale_in_key(int scale, int key) {
  Scale result = {.tonic = key};
  int semitones = 0;
  for (const char *step = SCALES[scale].steps; *step; ++step) {
    result.semitones[result.count++] = semitones;
    semitones += *step - '0';
  }
  return result;
}

int scale_degree_at(const Scale *scale, int note) {
  const int within_octave = wrap_i(note - scale->tonic, 12);
  int degree = scale->count - 1;
  while (scale->semitones[degree] > within_octave)
    --degree;
  return degree + scale->count * floor_div(note - scale->tonic, 12);
}

int scale_note(const Scale *scale, int degree) {
  return scale->tonic + 12 * floor_div(degree, scale->count) + scale->semitones[wrap_i(degree, scale->count)];
}

bool scale_contains(const Scale *scale, int note) {
  return scale_note(scale, scale_degree_at(scale, note)) == note;
}

unsigned scale_pitch_classes(const Scale *scale) {
  unsigned bits = 0;
  for (int degree = 0; degree < scale->count; ++degree)
    bits |= 1U << (unsigned)((scale->tonic + scale->semitones[degree]) % 12);
  return bits;
}

int scale_nearest(const Scale *scale, float note) {
  const int degree = scale_degree_at(scale, (int)floorf(note));
  const int below = scale_note(scale, degree);
  const int above = scale_note(scale, degree + 1);
  return note - (float)below <= (float)above - note ? below : above;
}

/* Lower is sweeter: thirds, sixths, the perfect intervals, then the dissonances. A unison adds no harmony. */
static int harshness(int semitones) {
  static const int RANK[12] = {6, 11, 8, 0, 1, 5, 9, 4, 3, 2, 7, 10};
  return RANK[abs(semitones) % 12];
}

int scale_harmony(const Scale *scale, int note, int steps) {
  if (steps % scale->count == 0)
    return note + 12 * steps / scale->count;
  const int degree = scale_degree_at(scale, note);
  const int lower = scale_note(scale, degree + steps);
  if (scale_note(scale, degree) == note)
    return lower;
  const int upper = scale_note(scale, degree + 1 + steps);
  return harshness(lower - note) <= harshness(upper - note) ? lower : upper;
}
