#include "effects/timbre/modelled.h"

#include "base/kernels.h"
#include "base/param.h"

/* Half the longest window, a frame, and the latest of a choir's clones. */
static const float TAIL_SECONDS = 0.15F;

static const DescantName RESIDUAL_MODELS[] = {
    [RESIDUAL_ORIGINAL] = {"original", "Original", NULL},
    [RESIDUAL_STOCHASTIC] = {"stochastic", "Stochastic", NULL},
};

CHOICE_FUNCTION(residual_model_name, RESIDUAL_MODELS, &RESIDUAL_MODELS[index]);

Modelled modelled_create(Arena *arena, const EffectSetup *setup) {
  Modelled self = {.lens = lens_create(arena, setup->clock), .noise = {setup->seed}};
  self.mix = mono_mix_create(arena, setup->clock);
  self.residual = residual_create(arena, &self.lens.stft);
  self.output = stft_output_create(arena, &self.lens.stft);
  return self;
}

int modelled_latency(const EffectSetup *setup) {
  return lens_latency(setup->clock);
}

float modelled_tail(const float *values) {
  (void)values;
  return TAIL_SECONDS;
}

void modelled_process(void *state, Stereo sound, Span span) {
  Modelled *self = state;
  history_write(&self->lens.past, mono_mix_run(&self->mix, sound, span), span.frames);
  for (int side = 0; side < 2; ++side)
    kernel_copy(sound.channel[side] + span.offset, lens_output(&self->lens, &self->output, span),
                span.frames);
}
