#include "pitch/steadier.h"

#include <string.h>

#include "base/maths.h"

float steadier_pass(Steadier *steadier, float hz) {
  if (hz == 0) {
    steadier->count = 0;
    return steadier->standing_hz = 0;
  }
  steadier->count = min_i(steadier->count + 1, steadier->median_hops);
  memmove(steadier->recent + 1, steadier->recent, sizeof(float) * (size_t)(steadier->count - 1));
  steadier->recent[0] = hz;
  float sorted[LONGEST_MEDIAN_HOPS];
  memcpy(sorted, steadier->recent, sizeof(float) * (size_t)steadier->count);
  const float median = median_of(sorted, steadier->count);
  if (median > steadier->standing_hz * steadier->confidence_ratio ||
      median * steadier->confidence_ratio < steadier->standing_hz)
    steadier->standing_hz = median;
  return steadier->standing_hz;
}
