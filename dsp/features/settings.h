/* A patch's "analysis": the pitch tracker's settings, and then the key finder's. */
#pragma once

#include "features/analysis.h"
#include "pitch/settings.h"

enum { ANALYSIS_START_KEY = PITCH_SETTING_COUNT, ANALYSIS_START_TUNING, ANALYSIS_SETTING_COUNT };

/* NULL past the last. */
const DescantParam *analysis_setting_at(int index);
