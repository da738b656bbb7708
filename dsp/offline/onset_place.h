/* Finds the very start of a hit that the analysis has noticed. */
#pragma once

#include "offline/survey.h"

/* The floats that `scratch` needs. */
int onset_place_size(Clock clock);
/* `noticed` is the frame at which the analysis heard it. */
Onset onset_place(Clock clock, Clip mono, int noticed, float *scratch);
