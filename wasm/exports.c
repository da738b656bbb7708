/* What JavaScript needs beside descant.h: objects on the heap, and buffers to pass sound through. */
#include <stdlib.h>

#include "descant.h"

enum { CHANNEL_FRAMES = 1024, PORT_CHANNELS = 8 };
enum { INPUT_PORT, SIDECHAIN_PORT, OUTPUT_PORT, PORTS };

/* Each engine has an instance of the module to itself. */
static float channels[PORTS][PORT_CHANNELS][CHANNEL_FRAMES]; // NOLINT(*-non-const-global-variables)

float *channel_buffer(int port, int channel) {
  return channels[port][channel];
}

int channel_frames(void) {
  return CHANNEL_FRAMES;
}

void process_channels(DescantEngine *engine, int inputs, int sidechains, int outputs, int at, int frames) {
  float *ports[PORTS][PORT_CHANNELS];
  for (int port = 0; port < PORTS; ++port)
    for (int channel = 0; channel < PORT_CHANNELS; ++channel)
      ports[port][channel] = channels[port][channel] + at;
  descant_engine_process(engine, &(DescantBlock){(const float *const *)ports[INPUT_PORT], inputs,
                                                 (const float *const *)ports[SIDECHAIN_PORT], sidechains,
                                                 ports[OUTPUT_PORT], outputs, frames});
}

DescantEngine *create_engine(double sample_rate) {
  const size_t size = descant_engine_size(sample_rate);
  return size ? descant_engine_init(malloc(size), size, sample_rate) : NULL;
}

/* Reads the numbers that program.ts writes. */
typedef struct {
  const float *next;
} Program;

static float take(Program *program) {
  return *program->next++;
}
static int take_int(Program *program) {
  return (int)take(program);
}

static DescantEffectSpec take_effect(Program *program) {
  DescantEffectSpec spec;
  spec.effect = descant_effect_at(take_int(program));
  spec.bypass = take(program) != 0;
  const int count = take_int(program);
  spec.values = program->next;
  program->next += count;
  return spec;
}

static DescantMappingSpec take_mapping(Program *program, DescantMappingInput *inputs) {
  DescantMappingSpec spec = {.inputs = inputs};
  spec.effect = take_int(program);
  spec.param = take_int(program);
  spec.low = take(program);
  spec.high = take(program);
  spec.smooth_seconds = take(program);
  spec.input_count = take_int(program);
  for (int i = 0; i < spec.input_count; ++i) {
    inputs[i].source = (DescantSource)take_int(program);
    inputs[i].index = take_int(program);
    inputs[i].low = take(program);
    inputs[i].high = take(program);
    inputs[i].weight = take(program);
  }
  return spec;
}

/* NULL when memory runs out. */
DescantChain *create_chain(double sample_rate, uint32_t seed, const float *numbers) {
  Program program = {numbers};
  DescantChainSpec spec = {.seed = seed};
  spec.effect_count = take_int(&program);
  spec.mapping_count = take_int(&program);
  DescantEffectSpec *effects = calloc((size_t)spec.effect_count + 1, sizeof *effects);
  DescantMappingSpec *mappings = calloc((size_t)spec.mapping_count + 1, sizeof *mappings);
  DescantMappingInput *inputs = calloc((size_t)take_int(&program) + 1, sizeof *inputs);
  DescantChain *chain = NULL;
  if (effects && mappings && inputs) {
    for (int i = 0; i < spec.effect_count; ++i)
      effects[i] = take_effect(&program);
    for (int i = 0, used = 0; i < spec.mapping_count; used += mappings[i++].input_count)
      mappings[i] = take_mapping(&program, inputs + used);
    spec.effects = effects;
    spec.mappings = mappings;
    const size_t size = descant_chain_size(sample_rate, &spec);
    chain = size ? descant_chain_init(malloc(size), size, sample_rate, &spec) : NULL;
  }
  free(effects);
  free(mappings);
  free(inputs);
  return chain;
}
