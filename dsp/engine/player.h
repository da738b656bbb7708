/* Plays one chain, and changes to another without a click: the new one first listens in silence until its
 * buffers are full, then fades in. A chain that arrives during a change waits its turn. */
#pragma once

#include "engine/chain.h"

typedef struct {
  Clock clock;
  DescantChain *playing, *entering, *waiting;
  bool started;
  float progress; /* below 0 while the entering chain listens; 1 when the fade is done */
  Ramp share;
  Stereo entering_sound;
  Surround surround;
  bool cuts; /* to the waiting chain, through silence */
  Ramp volume;
} Player;

Player player_create(Arena *arena, Clock clock);
void player_play(Player *player, DescantChain *chain);
/* Fades out within a hop instead, and comes back with this chain alone. */
void player_cut(Player *player, DescantChain *chain);
bool player_holds(const Player *player, const DescantChain *chain);
/* Returns whether its wants may have changed. */
bool player_tick(Player *player, const Sources *sources);
void player_add_wants(const Player *player, DescantSource source, Wants *wants);
/* In place. Returns what a host with so many outputs should get: that stereo, or a ring that fits. */
Surround player_process(Player *player, Stereo sound, int outputs, Span span);
