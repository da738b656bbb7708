/* The C interface, and the work that the engine does for every effect. */
#include "check.h"
#include "rig.h"
#include "sample_effects.h"

enum { RATE = 48000 };

static Tape tape_of_ones(double seconds) {
  const Tape tape = tape_silent(RATE, seconds);
  for (int i = 0; i < tape.frames; ++i)
    tape.channel[0][i] = tape.channel[1][i] = 1;
  return tape;
}

static float steepest_step(Tape tape, int from) {
  float steepest = 0;
  for (int i = from; i < tape.frames; ++i)
    steepest = max_f(steepest, fabsf(tape.channel[0][i] - tape.channel[0][i - 1]));
  return steepest;
}

static void refuses_what_it_cannot_run(const DescantEffect *effect) {
  static _Alignas(16) char small[64];
  const DescantEffectSpec slot = {effect};
  const DescantChainSpec spec = {&slot, 1};
  CHECK(descant_engine_size(7999) == 0 && descant_engine_size(NAN) == 0);
  CHECK(descant_engine_init(small, sizeof small, RATE) == NULL);
  CHECK(descant_chain_size(RATE, &spec) > 0 && descant_chain_size(192001, &spec) == 0);
  CHECK(descant_chain_init(small, sizeof small, RATE, &spec) == NULL);

  const Rig rig = rig_create(RATE, effect, NULL);
  DescantChain *other_rate = chain_of(44100, slot);
  CHECK(!descant_engine_play(rig.engine, other_rate));
  CHECK(!descant_chain_set(rig.chain, 0, SAMPLE_EFFECT_FLAW, 0));
  CHECK(!descant_chain_set(rig.chain, 0, SAMPLE_EFFECT_GAIN, NAN));
  CHECK(!descant_chain_set(rig.chain, 1, SAMPLE_EFFECT_GAIN, 1));
  free(other_rate);
  rig_free(rig);
}

static void a_map_drives_a_chain_until_it_is_taken_off(const DescantEffect *effect) {
  const Rig rig = rig_create(RATE, effect, NULL);
  DescantMappingInput input = {DESCANT_GESTURE, DESCANT_GESTURES, 0, 1, 1};
  DescantMappingSpec mapping = {&input, 1, {DESCANT_TO_PARAM, 0, SAMPLE_EFFECT_GAIN}, 0, 1};
  const DescantMapSpec spec = {&mapping, 1};
  CHECK(descant_map_size(rig.chain, &spec) == 0);
  input.index = 0;
  mapping.target.index = SAMPLE_EFFECT_FLAW;
  CHECK(descant_map_size(rig.chain, &spec) == 0);
  mapping.target = (DescantTarget){DESCANT_TO_LOW, 0, 0};
  CHECK(descant_map_size(rig.chain, &spec) == 0);
  mapping.target = (DescantTarget){DESCANT_TO_PARAM, 0, SAMPLE_EFFECT_GAIN};

  const size_t size = descant_map_size(rig.chain, &spec);
  DescantMap *map = descant_map_init(malloc(size + 1), size, rig.chain, &spec);
  const Tape tape = tape_of_ones(0.4);
  CHECK(map != NULL);
  descant_chain_map(rig.chain, map, NULL);
  descant_engine_set_gesture(rig.engine, 0, 0.25F);
  rig_run(rig, tape, 0, 1000);
  CHECK(tape.channel[0][999] == 0.25F && descant_map_point(map, 0, -1).value == 0.25F);
  descant_chain_map(rig.chain, NULL, map);
  free(map);
  rig_run(rig, tape, 1000, tape.frames);
  CHECK(tape.channel[0][tape.frames - 1] == 0.5F && steepest_step(tape, 999) < 0.001F);
  tape_free(tape);
  rig_free(rig);
}

static void finds_things_by_id(void) {
  const DescantEffect *harmonizer = descant_find_effect("harmonizer");
  DescantParam param;
  CHECK(harmonizer != NULL && descant_find_effect("harmoniser") == NULL);
  CHECK(descant_effect_param(harmonizer, descant_find_param(harmonizer, "voice12.gain"), &param));
  CHECK(param.member == 12 && param.max == 12);
  CHECK(descant_find_param(harmonizer, "voice17.gain") == -1 && descant_find_param(harmonizer, "gain") == -1);
  CHECK(descant_feature_at(descant_find_feature("pitch"))->max == 1100);
}

static void clamps_and_smooths(const DescantEffect *effect) {
  const Rig rig = rig_create(RATE, effect, NULL);
  const Tape tape = tape_of_ones(0.3);
  rig_run(rig, tape, 0, 1000);
  CHECK(descant_chain_set(rig.chain, 0, SAMPLE_EFFECT_GAIN, 50));
  rig_run(rig, tape, 1000, tape.frames);
  CHECK(tape.channel[0][999] == 0.5F && tape.channel[0][tape.frames - 1] == 1);
  CHECK(steepest_step(tape, 999) < 0.002F);
  tape_free(tape);
  rig_free(rig);
}

static void bypass_keeps_the_latency(const DescantEffect *effect) {
  const Rig rig = rig_create(RATE, effect, NULL);
  const Tape input = tape_noise(RATE, 0.2);
  const Tape tape = tape_noise(RATE, 0.2);
  rig_run(rig, tape, 0, 1000);
  CHECK(descant_chain_bypass(rig.chain, 0, true));
  rig_run(rig, tape, 1000, tape.frames);
  float gain = 0.5F;
  for (int i = SAMPLE_EFFECT_DELAY; i < tape.frames; ++i) {
    const float next = tape.channel[0][i] / input.channel[0][i - SAMPLE_EFFECT_DELAY];
    CHECK(fabsf(next - gain) < 0.002F);
    gain = next;
  }
  CHECK(gain == 1);
  tape_free(input);
  tape_free(tape);
  rig_free(rig);
}

static void changes_chains_without_a_gap_and_lets_go_of_them(const DescantEffect *effect) {
  const Rig rig = rig_create(RATE, effect, NULL);
  DescantChain *next[3];
  const Tape tape = tape_of_ones(0.4);
  for (int i = 0; i < 3; ++i) {
    rig_run(rig, tape, 1000 * i, 1000 * (i + 1));
    next[i] = chain_of(RATE, (DescantEffectSpec){effect, (float[]){0.75F + 0.125F * (float)i, NO_FLAW}});
    CHECK(descant_engine_play(rig.engine, next[i]));
  }
  CHECK(descant_engine_holds(rig.engine, rig.chain) && descant_engine_holds(rig.engine, next[0]));
  CHECK(!descant_engine_holds(rig.engine, next[1]));
  free(next[1]);
  rig_run(rig, tape, 3000, tape.frames);
  CHECK(steepest_step(tape, 999) < 0.001F && tape.channel[0][tape.frames - 1] == 1);
  CHECK(!descant_engine_holds(rig.engine, rig.chain) && !descant_engine_holds(rig.engine, next[0]));
  CHECK(descant_engine_holds(rig.engine, next[2]));
  free(next[0]);
  free(next[2]);
  tape_free(tape);
  rig_free(rig);
}

int main(void) {
  SampleEffect storage;
  const DescantEffect *effect = sample_effect_init(&storage, NO_FLAW);
  refuses_what_it_cannot_run(effect);
  finds_things_by_id();
  a_map_drives_a_chain_until_it_is_taken_off(effect);
  clamps_and_smooths(effect);
  bypass_keeps_the_latency(effect);
  changes_chains_without_a_gap_and_lets_go_of_them(effect);
  return 0;
}
