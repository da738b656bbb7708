#include "mapping/mapping.h"

#include "features/feature.h"

bool mapping_inputs_exist(const DescantMappingSpec *spec) {
  for (int i = 0; i < spec->input_count; ++i) {
    const DescantMappingInput *input = &spec->inputs[i];
    const int count = input->source == DESCANT_GESTURE ? DESCANT_GESTURES : FEATURE_COUNT;
    if ((unsigned)input->source > DESCANT_GESTURE || input->index < 0 || input->index >= count)
      return false;
  }
  return spec->input_count > 0;
}

Mapping mapping_create(Arena *arena, Clock clock, const DescantMappingSpec *spec) {
  Mapping mapping = {.spec = *spec, .lag = clock_lag(clock, spec->smooth_seconds)};
  mapping.spec.inputs =
      arena_keep(arena, spec->inputs, sizeof(DescantMappingInput) * (size_t)spec->input_count);
  mapping.levels = arena_floats(arena, spec->input_count);
  return mapping;
}

void mapping_add_needs(const Mapping *mapping, unsigned needs[SOUND_SOURCES]) {
  for (int i = 0; i < mapping->spec.input_count; ++i) {
    const DescantMappingInput *input = &mapping->spec.inputs[i];
    if (input->source != DESCANT_GESTURE)
      needs[input->source] |= feature_at(input->index)->needs;
  }
}

static float normalise(const DescantMappingInput *input, float value) {
  return clamp_f((value - input->low) / (input->high - input->low), 0, 1);
}

static float read_input(const DescantMappingInput *input, const Sources *sources, float last) {
  if (input->source == DESCANT_GESTURE)
    return normalise(input, sources->gestures[input->index]);
  const Feature *feature = feature_at(input->index);
  const float value = feature->measure(&sources->sounds[input->source]);
  return feature->pitched && value == 0 ? last : normalise(input, value);
}

float mapping_tick(Mapping *mapping, const Sources *sources) {
  float sum = 0;
  for (int i = 0; i < mapping->spec.input_count; ++i) {
    mapping->levels[i] = read_input(&mapping->spec.inputs[i], sources, mapping->levels[i]);
    sum += mapping->spec.inputs[i].weight * mapping->levels[i];
  }
  mapping->value = flush_tiny(lerp(mapping->value, clamp_f(sum, 0, 1), mapping->started ? mapping->lag : 1));
  mapping->started = true;
  return lerp(mapping->spec.low, mapping->spec.high, mapping->value);
}
