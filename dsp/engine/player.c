#include "engine/player.h"

static const float LISTEN_SECONDS = 0.04F;
static const float RETURN_SECONDS = 0.2F;
static const float FADE_SECONDS = 0.03F;

Player player_create(Arena *arena, Clock clock) {
  return (Player){.clock = clock, .entering_sound = stereo_create(arena, clock), .volume = ramp_held(1)};
}

void player_play(Player *player, DescantChain *chain) {
  if (!player->started)
    player->playing = chain;
  else
    player->waiting = chain == (player->entering ? player->entering : player->playing) ? NULL : chain;
}

void player_cut(Player *player, DescantChain *chain) {
  player_play(player, chain);
  player->cuts = player->waiting != NULL;
}

static void follow_cut(Player *player) {
  if (player->cuts && player->volume.to == 0) {
    player->playing = player->waiting ? player->waiting : player->playing;
    player->entering = player->waiting = NULL;
    player->cuts = false;
  }
  ramp_to(&player->volume,
          player->cuts ? 0 : min_f(player->volume.to + player->clock.hop_seconds / RETURN_SECONDS, 1),
          player->clock);
}

bool player_holds(const Player *player, const DescantChain *chain) {
  return chain && (chain == player->playing || chain == player->entering || chain == player->waiting);
}

static bool take_change(DescantChain *chain) {
  const bool changed = chain && chain->wants_changed;
  if (chain)
    chain->wants_changed = false;
  return changed;
}

bool player_tick(Player *player, const Sources *sources) {
  const bool changing = !player->started || player->entering || player->waiting;
  player->started = true;
  follow_cut(player);
  if (player->entering && player->progress >= 1) {
    player->playing = player->entering;
    player->entering = NULL;
  }
  if (player->waiting && !player->entering && !player->cuts) {
    player->entering = player->waiting;
    player->waiting = NULL;
    player->progress = -(LISTEN_SECONDS + (float)descant_chain_latency(player->entering)) / FADE_SECONDS;
    player->share = ramp_held(0);
  }
  if (player->entering) {
    player->progress += player->clock.hop_seconds / FADE_SECONDS;
    ramp_to(&player->share, ease(clamp_f(player->progress, 0, 1)), player->clock);
  }
  chain_tick(player->playing, sources);
  chain_tick(player->entering, sources);
  return take_change(player->playing) || changing;
}

void player_add_wants(const Player *player, DescantSource source, Wants *wants) {
  if (player->playing)
    wants_add(wants, &player->playing->wants[source]);
  if (player->entering)
    wants_add(wants, &player->entering->wants[source]);
}

void player_process(Player *player, Stereo sound, Span span) {
  if (player->entering) {
    stereo_copy(player->entering_sound, sound, span);
    chain_process(player->entering, player->entering_sound, span);
  }
  chain_process(player->playing, sound, span);
  if (player->entering)
    stereo_blend(sound, player->entering_sound, player->share, span);
  if (player->volume.from < 1 || player->volume.to < 1)
    stereo_scale(sound, player->volume, player->volume, span);
}
