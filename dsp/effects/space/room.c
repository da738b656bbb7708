#include "effects/space/room.h"

#include "base/kernels.h"

/* Shares of the longest. They are unevenly spaced, and no two are in a simple ratio. */
static const float LENGTHS[ROOM_LINES] = {0.2311F, 0.8429F, 0.3517F, 0.5693F, 0.9241F, 0.2609F,
                                          0.6337F, 0.4253F, 0.3187F, 0.7013F, 1.0000F, 0.4721F,
                                          0.5167F, 0.2857F, 0.3889F, 0.7691F};
static const float WIDEST_WAVER_SECONDS = 0.0008F;
static const float WAVERS_PER_SECOND = 1.3F;
/* In frames a frame: a new size bends the tail by no more than 26 cents a pass. */
static const float FASTEST_GLIDE = 0.015F;
static const float DAMPING_SECONDS = 0.03F;
/* Holds the loop even if a moving size should feed it. */
static const float LOUDEST = 16;
/* A bit for each line: the signs with which the sound goes in, and comes out on each side. */
static const unsigned IN_SIGNS = 0x2E4BU;
static const unsigned OUT_SIGNS[2] = {0x71D8U, 0x71D8U ^ 0x6996U};

Room room_create(Arena *arena, Clock clock, uint32_t seed) {
  Room room = {.clock = clock};
  Random seeds = {seed};
  for (int i = 0; i < ROOM_LINES; ++i) {
    const int longest = clock_frames(clock, LENGTHS[i] * LARGEST_ROOM_SECONDS + WIDEST_WAVER_SECONDS);
    room.lines[i].past = history_create(arena, longest + 8);
    room.lines[i].wander = wander_create(random_bits(&seeds));
    room.lines[i].samples = arena_floats(arena, clock.hop);
  }
  return room;
}

static float sign_of(unsigned signs, int line) {
  return (signs >> (unsigned)line) & 1U ? -1.0F : 1.0F;
}

/* Of the one-pole low-pass that has this gain where the cosine of the frequency is as given. */
static float lag_for(float gain, float cosine) {
  const float excess = gain * gain * (1 - cosine) / max_f(1 - gain * gain, 1e-6F);
  return max_f(sqrtf(excess * (excess + 2)) - excess, 0.02F);
}

static void tune(Room *room, RoomShape shape) {
  const Clock clock = room->clock;
  const bool first = !room->started;
  const float cosine = cosf(2 * PI_F * min_f(shape.damping_hz / clock.rate, 0.5F));
  float kept = 0;
  for (int i = 0; i < ROOM_LINES; ++i) {
    RoomLine *line = &room->lines[i];
    const float waver = shape.waver * wander_advance(&line->wander, WAVERS_PER_SECOND * clock.hop_seconds);
    const float frames = (LENGTHS[i] * shape.size_seconds + WIDEST_WAVER_SECONDS * waver) * clock.rate;
    const float reached =
        first ? frames : approach(line->length.to, frames, FASTEST_GLIDE * (float)clock.hop);
    ramp_follow(&line->length, reached, clock, first);
    const float gain = db_to_gain(-60 * reached / (clock.rate * shape.decay_seconds));
    /* The matrix's own scale is in here too. */
    ramp_follow(&line->gain, gain / 4, clock, first);
    const float lag = lag_for(gain, cosine);
    ramp_follow(&line->lag, first ? lag : lerp(line->lag.to, lag, clock_lag(clock, DAMPING_SECONDS)), clock,
                first);
    kept += gain * gain / ROOM_LINES;
  }
  ramp_follow(&room->intake, sqrtf(1 - kept), clock, first);
  room->started = true;
}

/* The lines side by side, since each filter has to wait for its own last sample. */
static void damp(Room *room) {
  float lows[ROOM_LINES];
  float lags[ROOM_LINES];
  float steps[ROOM_LINES];
  for (int line = 0; line < ROOM_LINES; ++line) {
    lows[line] = flush_tiny(room->lows[line]);
    lags[line] = room->lines[line].lag.from;
    steps[line] = room->lines[line].lag.step;
  }
  for (int i = 0; i < room->clock.hop; ++i)
    for (int line = 0; line < ROOM_LINES; ++line)
      room->lines[line].samples[i] = lows[line] =
          lerp(lows[line], room->lines[line].samples[i], lags[line] + steps[line] * (float)i);
  kernel_copy(room->lows, lows, ROOM_LINES);
}

static void butterfly(float *restrict a, float *restrict b, int count) {
  for (int i = 0; i < count; ++i) {
    const float sum = a[i] + b[i];
    b[i] = a[i] - b[i];
    a[i] = sum;
  }
}

/* Hadamard's matrix. */
static void scatter(Room *room) {
  for (int apart = 1; apart < ROOM_LINES; apart *= 2)
    for (int line = 0; line < ROOM_LINES; ++line)
      if (line / apart % 2 == 0)
        butterfly(room->lines[line].samples, room->lines[line + apart].samples, room->clock.hop);
}

void room_run(Room *room, RoomShape shape, Stereo sound, Stereo out) {
  const Span hop = {0, room->clock.hop};
  tune(room, shape);
  stereo_scale(sound, room->intake, room->intake, hop);
  for (int side = 0; side < 2; ++side)
    kernel_clear(out.channel[side], hop.frames);
  for (int i = 0; i < ROOM_LINES; ++i) {
    const RoomLine *line = &room->lines[i];
    history_read(&line->past, line->past.now, line->length, line->samples, hop);
    for (int side = 0; side < 2; ++side)
      kernel_mix(out.channel[side], line->samples, ramp_held(sign_of(OUT_SIGNS[side], i) / 4), hop);
    kernel_scale(line->samples, line->samples, line->gain, hop);
  }
  damp(room);
  scatter(room);
  for (int i = 0; i < ROOM_LINES; ++i) {
    RoomLine *line = &room->lines[i];
    kernel_mix(line->samples, sound.channel[i % 2], ramp_held(sign_of(IN_SIGNS, i)), hop);
    kernel_sanitize(line->samples, line->samples, LOUDEST, hop.frames);
    history_write(&line->past, line->samples, hop.frames);
  }
}
