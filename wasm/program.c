/* Builds chains and maps from the numbers that program.ts and map-program.ts write. Each gives NULL when
 * memory runs out. */
#include <stdlib.h>

#include "descant.h"

typedef struct {
  const float *next;
} Program;

static float take(Program *program) {
  return *program->next++;
}
static int take_int(Program *program) {
  return (int)take(program);
}
static bool take_flag(Program *program) {
  return take(program) != 0;
}

/* A count, and that many numbers. */
static DescantData take_list(Program *program) {
  const int count = take_int(program);
  program->next += count;
  return (DescantData){program->next - count, count};
}

DescantChain *create_chain(double sample_rate, uint32_t seed, const float *numbers) {
  Program program = {numbers};
  const int count = take_int(&program);
  DescantEffectSpec *effects = calloc((size_t)count + 1, sizeof *effects);
  DescantData *data = calloc(((size_t)count + 1) * DESCANT_MOST_DATA, sizeof *data);
  DescantChain *chain = NULL;
  if (effects && data) {
    for (int i = 0; i < count; ++i) {
      effects[i].effect = descant_effect_at(take_int(&program));
      effects[i].bypass = take_flag(&program);
      effects[i].values = take_list(&program).values;
      effects[i].data = data + i * DESCANT_MOST_DATA;
      for (int k = 0; descant_effect_data(effects[i].effect, k); ++k)
        data[i * DESCANT_MOST_DATA + k] = take_list(&program);
    }
    const DescantChainSpec spec = {effects, count, seed};
    const size_t size = descant_chain_size(sample_rate, &spec);
    chain = size ? descant_chain_init(malloc(size), size, sample_rate, &spec) : NULL;
  }
  free(effects);
  free(data);
  return chain;
}

static void take_warp(Program *program, DescantWarp *warp) {
  warp->kind = take_int(program);
  warp->amount = take(program);
  warp->hysteresis = take(program);
  warp->point_count = take_int(program);
  for (int i = 0; i < warp->point_count; ++i) {
    warp->x[i] = take(program);
    warp->y[i] = take(program);
  }
}

float sample_warp(const float *numbers, float x, bool was_high) {
  DescantWarp warp = {0};
  take_warp(&(Program){numbers}, &warp);
  return descant_warp(&warp, x, was_high);
}

static void take_input(Program *program, DescantMappingInput *input) {
  input->source = (DescantSource)take_int(program);
  input->index = take_int(program);
  input->element = take_int(program);
  input->learns_range = take_flag(program);
  input->is_signed = take_flag(program);
  input->low = take(program);
  input->high = take(program);
  input->truncate_low = take(program);
  input->truncate_high = take(program);
  input->weight = take(program);
  take_warp(program, &input->warp);
  input->transform_count = take_int(program);
  for (int i = 0; i < input->transform_count; ++i) {
    input->transforms[i].kind = take_int(program);
    input->transforms[i].seconds = take(program);
  }
}

static void take_mapping(Program *program, DescantMappingSpec *spec, DescantMappingInput *inputs) {
  spec->identity = (uint32_t)take_int(program);
  spec->target.kind = (DescantTargetKind)take_int(program);
  spec->target.owner = take_int(program);
  spec->target.index = take_int(program);
  spec->low = take(program);
  spec->high = take(program);
  spec->attack_seconds = take(program);
  spec->release_seconds = take(program);
  spec->multiplies = take_flag(program);
  spec->quantizing = (DescantQuantizing)take_int(program);
  spec->steps = take_int(program);
  spec->scale = take_int(program);
  spec->key = take_int(program);
  take_warp(program, &spec->warp);
  spec->input_count = take_int(program);
  spec->inputs = inputs;
  for (int i = 0; i < spec->input_count; ++i)
    take_input(program, &inputs[i]);
}

/* With a blend, the other patch's mappings follow the patch's own, and then come its effects' values. */
DescantMap *create_map(const DescantChain *chain, const float *numbers) {
  Program program = {numbers};
  const int blend_gesture = take_int(&program);
  const int patches = blend_gesture < 0 ? 1 : 2;
  const int effect_count = take_int(&program);
  const int count = take_int(&program);
  DescantMappingSpec *mappings = calloc((size_t)(patches * count) + 1, sizeof *mappings);
  DescantMappingInput *inputs = calloc((size_t)(patches * take_int(&program)) + 1, sizeof *inputs);
  const float **other_values = calloc((size_t)effect_count + 1, sizeof *other_values);
  DescantMap *map = NULL;
  if (mappings && inputs && other_values) {
    for (int i = 0, used = 0; i < patches * count; used += mappings[i++].input_count)
      take_mapping(&program, &mappings[i], inputs + used);
    for (int i = 0; patches == 2 && i < effect_count; ++i)
      other_values[i] = take_list(&program).values;
    const DescantMapSpec spec =
        patches == 2 ? (DescantMapSpec){mappings, count, other_values, mappings + count, blend_gesture}
                     : (DescantMapSpec){mappings, count};
    const size_t size = descant_map_size(chain, &spec);
    map = size ? descant_map_init(malloc(size), size, chain, &spec) : NULL;
  }
  free(mappings);
  free(inputs);
  free(other_values);
  return map;
}
