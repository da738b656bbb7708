#pragma once

#include "descant.h"

enum {
  PITCH_DETECTOR,
  PITCH_MIN,
  PITCH_MAX,
  PITCH_LOW_PASS,
  PITCH_THRESHOLD,
  PITCH_MEDIAN,
  PITCH_CONFIDENCE,
  PITCH_BIAS,
  PITCH_SETTING_COUNT,
};

/* A patch's "analysis". */
extern const DescantParam PITCH_SETTINGS[PITCH_SETTING_COUNT];
