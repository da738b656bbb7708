/* The sinusoidal model (DAFX, sections 10.3.2 and 10.3.3): the peaks of each frame, continued into tracks. */
#pragma once

#include "model/residual.h"

enum { MOST_TRACKS = 100 };

typedef struct {
  float hz; /* 0 while the place is free */
  Complex sine;
  bool continued; /* from the frame before */
} Track;

typedef struct {
  Track tracks[MOST_TRACKS]; /* each keeps its place for life, and the place then rests for a frame */
  Track *peaks;
} Sines;

Sines sines_create(Arena *arena, const Lens *lens);
/* Has the lens take its spectrum as `sines_find` does. */
void sines_look(Lens *lens);
/* Once a frame. `residual` may be NULL. */
void sines_find(Sines *sines, Lens *lens, Residual *residual);
