#include "music/keyboard.h"

#include <string.h>

enum { NOTE_OFF = 0x80, NOTE_ON = 0x90, CONTROL_CHANGE = 0xB0, PITCH_BEND = 0xE0 };
enum { SUSTAIN = 64, ALL_SOUND_OFF = 120, ALL_NOTES_OFF = 123 };

void keyboard_clear(Keyboard *keyboard) {
  *keyboard = (Keyboard){.changes = keyboard->changes + 1};
}

static void strike(Keyboard *keyboard, int key, uint8_t velocity) {
  if (!memchr(keyboard->down, true, sizeof keyboard->down))
    memcpy(keyboard->latched, keyboard->sounding, sizeof keyboard->latched);
  keyboard->down[key] = true;
  keyboard->sounding[key] = keyboard->latched[key] = velocity;
  keyboard->struck[key] = keyboard->changes;
}

void keyboard_hear(Keyboard *keyboard, uint8_t status, uint8_t data1, uint8_t data2) {
  const unsigned kind = status & 0xF0U;
  if (data1 > 127 || data2 > 127)
    return;
  if (kind == PITCH_BEND) {
    keyboard->bend = (float)(128 * data2 + data1 - 8192) / 8192;
    return;
  }
  ++keyboard->changes;
  if (kind == NOTE_ON && data2 > 0)
    strike(keyboard, data1, data2);
  else if (kind == NOTE_ON || kind == NOTE_OFF)
    keyboard->down[data1] = false;
  else if (kind == CONTROL_CHANGE && data1 == SUSTAIN)
    keyboard->pedal = data2 >= 64;
  else if (kind == CONTROL_CHANGE && (data1 == ALL_SOUND_OFF || data1 == ALL_NOTES_OFF))
    keyboard_clear(keyboard);
  for (int key = 0; !keyboard->pedal && key < KEYBOARD_KEYS; ++key)
    keyboard->sounding[key] = keyboard->down[key] ? keyboard->sounding[key] : 0;
}

int keyboard_newest(const Keyboard *keyboard, const uint8_t *velocities, int *keys, int most) {
  int count = 0;
  for (int key = 0; key < KEYBOARD_KEYS; ++key) {
    if (!velocities[key])
      continue;
    int at = count < most ? count++ : most;
    for (; at > 0 && keyboard->struck[keys[at - 1]] < keyboard->struck[key]; --at)
      if (at < most)
        keys[at] = keys[at - 1];
    if (at < most)
      keys[at] = key;
  }
  return count;
}
