/* Keys and scales. Notes are MIDI numbers. */
#pragma once

#include <stdbool.h>

#include "descant.h"

typedef struct {
  int count;
  int semitones[12]; /* above the tonic, rising from 0 */
  int tonic;         /* pitch class, 0 for C */
} Scale;

const DescantName *key_name(int index);
const DescantName *scale_name(int index);
Scale scale_in_key(int scale, int key);

/* Degrees count the scale's notes through all octaves. This is the degree of `note`, or of the next note
 * below. */
int scale_degree_at(const Scale *scale, int note);
int scale_note(const Scale *scale, int degree);
bool scale_contains(const Scale *scale, int note);
/* A bit for each pitch class, the lowest for C. */
unsigned scale_pitch_classes(const Scale *scale);
int scale_nearest(const Scale *scale, float note);

/* The note `steps` scale notes away. From a note outside the scale, it is the harmony of whichever neighbour
 * in the scale makes the sweeter interval, and unisons and octaves stay exact. */
int scale_harmony(const Scale *scale, int note, int steps);
