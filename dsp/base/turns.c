#include "base/turns.h"

#include <math.h>

bool turns_hear(Turns *turns, float value, float seconds, float least, Swing *swing) {
  turns->elapsed += seconds;
  const float further = (value - turns->extreme) * turns->direction;
  const bool turned = further < -least;
  if (turned) {
    *swing = (Swing){fabsf(turns->extreme - turns->turn), (turns->extreme + turns->turn) / 2, turns->since};
    turns->turn = turns->extreme;
    turns->elapsed -= turns->since;
    turns->direction = -turns->direction;
  }
  if (turned || further > 0) {
    turns->extreme = value;
    turns->since = turns->elapsed;
  }
  return turned;
}
