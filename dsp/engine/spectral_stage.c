#include "engine/spectral_stage.h"

#include <string.h>

#include "base/kernels.h"

SpectralStage *spectral_stage_create(Arena *arena, Clock clock) {
  /* The first frame comes on the third hop, so that none falls on the hop of the analysis's own spectrum. */
  SpectralStage stage = {.clock = clock, .frame = frame_create(arena, clock), .hop_in_step = 1};
  const FrameShape shape = stage.frame.shape;
  for (int side = 0; side < 2; ++side) {
    stage.kept[side] = frame_bins_create(arena, shape);
    stage.input[side] = history_create(arena, shape.window);
    stage.pending[side] = arena_floats(arena, shape.window);
  }
  return arena_keep(arena, &stage, sizeof stage);
}

void spectral_stage_open(SpectralStage *stage, Pitch *pitch) {
  memmove(stage->pitches + 1, stage->pitches, sizeof(Pitch) * FRAME_WINDOW_HOPS);
  stage->pitches[0] = *pitch;
  const int to_middle = FRAME_WINDOW_HOPS / 2 - round_i(pitch->age / stage->clock.hop_seconds);
  *pitch = stage->pitches[FRAME_WINDOW_HOPS];
  stage->hop_in_step = (stage->hop_in_step + 1) % FRAME_STEP_HOPS;
  if (!spectral_stage_is_due(stage))
    return;

  Frame *frame = &stage->frame;
  frame->pitch_hz = stage->pitches[clamp_i(to_middle, 0, FRAME_WINDOW_HOPS)].hz;
  const float *left = history_last(&stage->input[0], frame->shape.window);
  const float *right = history_last(&stage->input[1], frame->shape.window);
  frame_transform(frame, left, frame->bins[0]);
  if (kernel_distance(left, right, frame->shape.window) > 0)
    frame_transform(frame, right, frame->bins[1]);
  else
    kernel_copy(&frame->bins[1]->re, &frame->bins[0]->re, 2 * frame->shape.bin_count);
}

void spectral_stage_keep(SpectralStage *stage) {
  for (int side = 0; side < 2; ++side)
    kernel_copy(&stage->kept[side]->re, &stage->frame.bins[side]->re, 2 * stage->frame.shape.bin_count);
}

void spectral_stage_restore(SpectralStage *stage, float share) {
  const Stereo frame = {{&stage->frame.bins[0]->re, &stage->frame.bins[1]->re}};
  const Stereo kept = {{&stage->kept[0]->re, &stage->kept[1]->re}};
  stereo_blend(frame, kept, ramp_held(share), (Span){0, 2 * stage->frame.shape.bin_count});
}

void spectral_stage_close(SpectralStage *stage) {
  const Frame *frame = &stage->frame;
  const FrameShape shape = frame->shape;
  for (int side = 0; side < 2; ++side) {
    if (side == 0 || kernel_distance(&frame->bins[0]->re, &frame->bins[1]->re, 2 * shape.bin_count) > 0)
      frame_invert(frame, frame->bins[side]);
    float *pending = stage->pending[side];
    memmove(pending, pending + shape.step, sizeof(float) * (size_t)(shape.window - shape.step));
    kernel_clear(pending + shape.window - shape.step, shape.step);
    frame_add_to(frame, pending);
    kernel_sanitize(pending, pending, INFINITY, shape.step);
  }
}

void spectral_stage_process(SpectralStage *stage, Stereo sound, Span span) {
  for (int side = 0; side < 2; ++side) {
    float *samples = sound.channel[side] + span.offset;
    history_write(&stage->input[side], samples, span.frames);
    kernel_copy(samples, stage->pending[side] + stage->hop_in_step * stage->clock.hop + span.offset,
                span.frames);
  }
}
