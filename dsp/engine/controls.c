#include "engine/controls.h"

static const float SMOOTHING_SECONDS = 0.008F;
/* A value this near its target, as a share of its range, has arrived. */
static const float ARRIVED = 1e-5F;

static Control control_for(const DescantEffect *effect, int index, float *initial) {
  DescantParam param;
  descant_effect_param(effect, index, &param);
  *initial = param.initial;
  return (Control){.min = param.min,
                   .max = param.max,
                   .whole = param.kind != DESCANT_NUMBER,
                   .choice = param.kind == DESCANT_CHOICE,
                   .fixed = param.fixed};
}

static float made_valid(const Control *control, float value) {
  value = clamp_f(value, control->min, control->max);
  return control->whole ? (float)round_i(value) : value;
}

void controls_first_values(const DescantEffect *effect, const float *given, float *values) {
  for (int i = 0; i < effect_param_count(effect); ++i) {
    const Control control = control_for(effect, i, &values[i]);
    if (given && !isnan(given[i]))
      values[i] = made_valid(&control, given[i]);
  }
}

Controls controls_create(Arena *arena, Clock clock, const DescantEffect *effect, const float *values) {
  Controls self = {
      .count = effect_param_count(effect), .lag = clock_lag(clock, SMOOTHING_SECONDS), .moving = true};
  self.controls = arena_take(arena, sizeof(Control) * (size_t)self.count);
  self.values = arena_keep(arena, values, sizeof(float) * (size_t)self.count);
  for (int i = 0; self.controls && i < self.count; ++i) {
    float initial = 0;
    self.controls[i] = control_for(effect, i, &initial);
    self.controls[i].set = values[i];
  }
  return self;
}

bool controls_set(Controls *controls, int index, float value) {
  if (index < 0 || index >= controls->count || controls->controls[index].fixed || isnan(value))
    return false;
  controls->controls[index].set = made_valid(&controls->controls[index], value);
  controls->moving = true;
  return true;
}

void controls_map(Controls *controls, int index, float value) {
  Control *control = &controls->controls[index];
  value = made_valid(control, value);
  controls->moving = controls->moving || !control->mapped || value != control->asked;
  control->mapped = true;
  control->asked = value;
}

void controls_blend(Controls *controls, const float *other, float blend) {
  controls->moving = controls->moving || other != controls->other || blend != controls->blend;
  controls->other = other;
  controls->blend = blend;
}

void controls_release(Controls *controls) {
  for (int i = 0; i < controls->count; ++i)
    controls->controls[i].mapped = false;
  controls->other = NULL;
  controls->moving = true;
}

static float target_of(const Controls *controls, int index) {
  const Control *control = &controls->controls[index];
  if (control->mapped)
    return control->asked;
  if (!controls->other || control->fixed)
    return control->set;
  /* Half way from C major to F sharp is not E flat. */
  if (control->choice)
    return controls->blend < 0.5F ? control->set : controls->other[index];
  return made_valid(control, lerp(control->set, controls->other[index], controls->blend));
}

bool controls_tick(Controls *controls) {
  if (!controls->moving)
    return false;
  controls->moving = false;
  for (int i = 0; i < controls->count; ++i) {
    const Control *control = &controls->controls[i];
    const float target = target_of(controls, i);
    float *value = &controls->values[i];
    if (*value == target)
      continue;
    *value = lerp(*value, target, controls->lag);
    if (!controls->started || control->whole ||
        fabsf(*value - target) <= ARRIVED * (control->max - control->min))
      *value = target;
    else
      controls->moving = true;
  }
  controls->started = true;
  return true;
}
