#include "rig.h"

#include "base/random.h"
#include "check.h"

Tape tape_silent(double rate, double seconds) {
  Tape tape = {.frames = (int)(rate * seconds)};
  for (int side = 0; side < 2; ++side) {
    tape.channel[side] = calloc((size_t)tape.frames, sizeof(float));
    CHECK(tape.channel[side] != NULL);
  }
  return tape;
}

Tape tape_singing(double rate, double seconds, double from_hz, double to_hz) {
  const Tape tape = tape_silent(rate, seconds);
  Random random = {1};
  double phase = 0;
  for (int i = 0; i < tape.frames; ++i) {
    phase += from_hz * pow(to_hz / from_hz, (double)i / tape.frames) / rate;
    const float buzz = (float)(sin(2 * PI * phase) + sin(4 * PI * phase) / 2 + sin(6 * PI * phase) / 3);
    const float hiss = random_signed(&random);
    tape.channel[0][i] = 5 * i / tape.frames == 3 ? 0.1F * hiss : 0.3F * buzz + 0.003F * hiss;
    tape.channel[1][i] = 0.8F * tape.channel[0][i];
  }
  return tape;
}

Tape tape_noise(double rate, double seconds) {
  const Tape tape = tape_silent(rate, seconds);
  Random random = {2};
  for (int i = 0; i < tape.frames; ++i)
    tape.channel[0][i] = tape.channel[1][i] = 0.2F * random_signed(&random);
  return tape;
}

void tape_free(Tape tape) {
  free(tape.channel[0]);
  free(tape.channel[1]);
}

double tape_rms(Tape tape, int from, int to) {
  double sum = 0;
  for (int side = 0; side < 2; ++side)
    for (int i = from; i < to; ++i)
      sum += (double)tape.channel[side][i] * tape.channel[side][i];
  return sqrt(sum / (2 * (to - from)));
}

DescantChain *chain_of(double rate, DescantEffectSpec effect) {
  const DescantChainSpec spec = {.effects = &effect, .effect_count = 1, .seed = 7};
  const size_t size = descant_chain_size(rate, &spec);
  DescantChain *chain = descant_chain_init(malloc(size), size, rate, &spec);
  CHECK(chain != NULL);
  return chain;
}

Rig rig_create(double rate, const DescantEffect *effect, const float *values) {
  const size_t size = descant_engine_size(rate);
  const Rig rig = {rate, descant_engine_init(malloc(size), size, rate),
                   chain_of(rate, (DescantEffectSpec){effect, values})};
  CHECK(rig.engine != NULL && descant_engine_play(rig.engine, rig.chain));
  return rig;
}

void rig_run(Rig rig, Tape tape, int from, int to) {
  float *const channels[2] = {tape.channel[0] + from, tape.channel[1] + from};
  const float *const *input = (const float *const *)channels;
  descant_engine_process(rig.engine, &(DescantBlock){input, 2, input, 2, channels, 2, to - from});
}

void rig_free(Rig rig) {
  free(rig.engine);
  free(rig.chain);
}
