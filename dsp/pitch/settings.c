#include "pitch/settings.h"

#include "pitch/detector.h"
#include "pitch/pitch.h"

const DescantParam PITCH_SETTINGS[PITCH_SETTING_COUNT] = {
    [PITCH_DETECTOR] = {{"detector", "Detector", "How the pitch is found."},
                        .kind = DESCANT_CHOICE,
                        .choice = detector_name},
    [PITCH_MIN] = {{"minPitch", "Lowest pitch", "Sound below this counts as rumble."},
                   .unit = "Hz",
                   .min = LOWEST_PITCH_HZ,
                   .max = HIGHEST_PITCH_HZ,
                   .initial = 60},
    [PITCH_MAX] = {{"maxPitch", "Highest pitch", "At most three tenths of the sample rate is used."},
                   .unit = "Hz",
                   .min = LOWEST_PITCH_HZ,
                   .max = HIGHEST_PITCH_HZ,
                   .initial = 1100},
    [PITCH_LOW_PASS] =
        {{"lowPass", "Low-pass",
          "The detector hears the sound below this, or below 1.3 times the highest pitch if that is more."},
         .unit = "Hz",
         .min = 200,
         .max = 2500,
         .initial = 2500},
    [PITCH_THRESHOLD] = {{"threshold", "Threshold", "Sound under this level has no pitch."},
                         .unit = "dB",
                         .min = -110,
                         .max = 0,
                         .initial = -110},
    [PITCH_MEDIAN] = {{"median", "Median filter",
                       "Removes stray values shorter than half of this, and delays the pitch as long."},
                      .unit = "ms",
                      .max = 100},
    [PITCH_CONFIDENCE] = {{"confidence", "Confidence",
                           "The pitch stands until it has moved by more than this."},
                          .unit = "cents",
                          .max = 200},
    [PITCH_BIAS] =
        {{"bias", "Bias",
          "For amdf: the power of the lag that each difference is multiplied by, against octaves too low."},
         .max = 2,
         .initial = 0.6F},
};
