#include "offline/work.h"

#include "base/kernels.h"

static const float PROGRESS_STEP = 0.005F;

void *work_setup_create(Arena *arena, const EffectSetup *setup) {
  const DescantData data = setup->data[0];
  const WorkSetup kept = {setup->seed,
                          {arena_keep(arena, data.values, sizeof(float) * (size_t)data.count), data.count}};
  return arena_keep(arena, &kept, sizeof kept);
}

float work_control(const Work *work, int param, double frame) {
  const int row = (int)(fmin(fmax(frame, 0), work->input.frames) / work->clock.hop + 0.5);
  return work->controls[param] ? work->controls[param][row] : work->values[param];
}

void work_phase(Work *work, float share) {
  work->phase_from = work->phase_to;
  work->phase_to = lerp(work->phase_to, 1, share);
}

void work_progress(Work *work, double share) {
  const float done = lerp(work->phase_from, work->phase_to, clamp_f((float)share, 0, 1));
  if (!work->progress || done < work->told + PROGRESS_STEP)
    return;
  work->told = done;
  work->progress(work->context, done);
}

Recording work_output(Work *work, int frames, int channel_count) {
  Recording output = {.channel_count = channel_count, .frames = frames};
  for (int c = 0; c < output.channel_count; ++c)
    work->result->channels[c] = output.channel[c] = arena_floats(work->arena, frames + 1);
  work->result->channel_count = output.channel_count;
  work->result->frames = frames;
  return output;
}

float *work_curve(Work *work, const char *id, int count) {
  float *values = arena_floats(work->arena, count + 1);
  work->result->curves[work->result->curve_count++] = (DescantCurve){id, values, count};
  return values;
}

void work_report(Work *work, const char *message, const double *numbers, int count) {
  work->result->message = message;
  for (int i = 0; i < count; ++i)
    work->result->numbers[i] = (float)numbers[i];
}

void recording_read(const Recording *recording, int64_t from, Stereo sound, int frames) {
  for (int side = 0; side < 2; ++side)
    clip_read(recording_clip(recording, side < recording->channel_count ? side : 0), from, 1,
              sound.channel[side], frames);
}

void recording_add(const Recording *recording, int channel, int at, const float *samples, int count) {
  const int first = max_i(at, 0);
  const int end = min_i(at + count, recording->frames);
  if (first < end)
    kernel_mix(recording->channel[channel] + first, samples + (first - at), ramp_held(1),
               (Span){0, end - first});
}

Clip recording_mono(Work *work, const Recording *recording) {
  if (recording->channel_count == 1)
    return recording_clip(recording, 0);
  const int hop = work->clock.hop;
  float *mono = arena_floats(work->arena, recording->frames + hop);
  MonoMix mix = mono_mix_create(work->arena, work->clock);
  const Stereo sound = stereo_create(work->arena, work->clock);
  for (int at = 0; at < recording->frames; at += hop) {
    recording_read(recording, at, sound, hop);
    kernel_copy(mono + at, mono_mix_run(&mix, sound, (Span){0, hop}), hop);
  }
  return (Clip){mono, recording->frames};
}
