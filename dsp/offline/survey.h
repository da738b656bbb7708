/* The live analysis run over a whole recording, with each result moved back to the moment that it describes.
 */
#pragma once

#include "offline/work.h"

typedef enum {
  SURVEY_PITCH = 1 << 0,
  SURVEY_ONSETS = 1 << 1,
  SURVEY_RHYTHM = 1 << 2,
  SURVEY_ENVELOPE = 1 << 3,
} SurveyPart;

/* The cepstral coefficients after the level. */
enum { ENVELOPE_SIZE = 12 };

typedef struct {
  int frame;
  bool sharp; /* a hit, which a stretch would smear; otherwise only a change */
} Onset;

/* What was not asked for is empty. */
typedef struct {
  Clip mono;
  int rows;
  float *pitch, *voiciness;
  float *heard_pitch; /* tidied too, but at the hop on which it became known, as an engine takes it */
  int heard_hops;
  Onset *onsets;
  int onset_count;
  float *accent, *beat_seconds; /* the second is 0 while there is no beat */
  float *envelopes;             /* one for each frame of the analysis, the first at 0 */
  int envelope_count;
} Survey;

/* It takes one phase of the work's progress, unless no parts are asked for. */
Survey survey_of(Work *work, const Recording *recording, unsigned parts);
