/* A feedback delay network, after Jot: sixteen lines of unrelated lengths, mixed by a matrix that loses
 * nothing, each losing just what its length calls for. The lengths waver a little, so that no note rings out
 * of the tail. It works on whole hops. */
#pragma once

#include "base/history.h"
#include "base/random.h"
#include "base/stereo.h"

enum { ROOM_LINES = 16 };
#define SMALLEST_ROOM_SECONDS 0.02F
#define LARGEST_ROOM_SECONDS 0.2F

typedef struct {
  float size_seconds;  /* the longest line */
  float decay_seconds; /* to -60 dB */
  float damping_hz;    /* where the decay is twice as fast */
  float waver;         /* 0 to 1 */
} RoomShape;

typedef struct {
  History past;
  Wander wander;
  Ramp length, gain, lag;
  float *samples; /* one hop */
} RoomLine;

typedef struct {
  Clock clock;
  bool started;
  RoomLine lines[ROOM_LINES];
  float lows[ROOM_LINES];
  Ramp intake;
} Room;

Room room_create(Arena *arena, Clock clock, uint32_t seed);
/* `sound` is overwritten. Below the damping, as much power comes out as went in, whatever the decay. */
void room_run(Room *room, RoomShape shape, Stereo sound, Stereo out);
