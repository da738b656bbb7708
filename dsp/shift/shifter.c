#include "shift/shifter.h"

#include "base/param.h"

#define POINT_TO(name) &(name),
static const Shifter *const REGISTRY[] = {SHIFTERS(POINT_TO)};

const Shifter *shifter_at(int index) {
  return REGISTRY[index];
}

CHOICE_FUNCTION(shifter_name, REGISTRY, &REGISTRY[index]->name);
