/* What every effect must do. Each check says whether the effect passes. */
#pragma once

#include "descant.h"

typedef struct {
  const char *name;
  bool (*passes)(const DescantEffect *effect);
} Conformance;

/* NULL past the last. Allocations are seen through the address sanitizer, so that check is in the native
 * build only. */
const Conformance *conformance_at(int index);
