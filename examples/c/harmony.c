/* Shifts a tone up by a fifth, and prints the pitch of what comes out. */
#include <descant.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { RATE = 48000, BLOCK = 128 };

static void set(DescantChain *chain, const DescantEffect *effect, const char *id, float value) {
  descant_chain_set(chain, 0, descant_find_param(effect, id), value);
}

int main(void) {
  const DescantEffect *shift = descant_find_effect("pitchShift");
  const DescantChainSpec spec = {.effects = &(DescantEffectSpec){.effect = shift}, .effect_count = 1};
  const size_t chain_size = descant_chain_size(RATE, &spec);
  const size_t engine_size = descant_engine_size(RATE);
  void *memory[] = {malloc(chain_size), malloc(engine_size)};
  DescantChain *chain = descant_chain_init(memory[0], chain_size, RATE, &spec);
  DescantEngine *engine = descant_engine_init(memory[1], engine_size, RATE);
  const bool started = chain && engine && descant_engine_play(engine, chain);

  const int pitch = descant_find_feature("pitch");
  if (started) {
    set(chain, shift, "semitones", 7);
    descant_engine_watch(engine, DESCANT_OUTPUT, pitch, true);
  }
  for (int at = 0; started && at < RATE; at += BLOCK) {
    float samples[BLOCK];
    for (int i = 0; i < BLOCK; ++i)
      samples[i] = 0.4F * (float)fmod(220.0 * (at + i) / RATE, 1) - 0.2F;
    descant_engine_process(engine, &(DescantBlock){.input = (const float *[]){samples},
                                                   .input_channels = 1,
                                                   .output = (float *[]){samples},
                                                   .output_channels = 1,
                                                   .frames = BLOCK});
  }
  if (started)
    printf("%.0f Hz\n", (double)*descant_engine_feature(engine, DESCANT_OUTPUT, pitch));
  free(memory[0]);
  free(memory[1]);
  return started ? EXIT_SUCCESS : EXIT_FAILURE;
}
