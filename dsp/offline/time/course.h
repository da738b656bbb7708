/* A time map as an engine follows it: at the sound's own speed through each attack, which lands where the map
 * puts it, and a little faster or slower on both sides to make up for that. */
#pragma once

#include "offline/survey.h"
#include "offline/time/time_map.h"

typedef struct {
  TimePoint at;
  int direction;
  double reach; /* of the part that is not stretched, on each side */
} Attack;

typedef struct {
  TimeMap map;
  double frames, margin; /* of the input, and what it keeps from both ends */
  Attack *attacks;       /* the map's two ends count too */
  int attack_count, cursor, next;
} Course;

typedef struct {
  int64_t place;
  int direction;
  double speed;         /* 0 or more */
  const Attack *attack; /* that it is passing through, or NULL */
  double before,
      after; /* frames of input to the attacks on each side, along its way; infinite if not known */
} Bearing;

Course course_create(Work *work, TimeMap map, const Survey *survey, int reach);
Bearing course_at(Course *course, double out);
