#include "engine/player.h"

#include "base/kernels.h"

static const float LISTEN_SECONDS = 0.04F;
static const float RETURN_SECONDS = 0.2F;
static const float FADE_SECONDS = 0.03F;

Player player_create(Arena *arena, Clock clock) {
  Player player = {.clock = clock, .entering_sound = stereo_create(arena, clock), .volume = ramp_held(1)};
  player.surround = surround_create(arena, clock, DESCANT_MOST_SPEAKERS);
  return player;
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
  const DescantChain *chains[] = {player->playing, player->entering};
  for (int i = 0; i < COUNT_OF(chains); ++i) {
    if (!chains[i])
      continue;
    wants_add(wants, &chains[i]->needed[source]);
    wants_add(wants, &chains[i]->mapped[source]);
  }
}

static Surround widest_of(const DescantChain *chain, Stereo sound, int outputs) {
  const bool fits = chain && chain->surround.count > 2 && chain->surround.count <= outputs;
  return fits ? chain->surround : (Surround){2, {sound.channel[0], sound.channel[1]}};
}

static void mix_surround(Player *player, Stereo sound, int outputs, Span span) {
  const Surround playing = widest_of(player->playing, sound, outputs);
  const Surround entering = widest_of(player->entering, player->entering_sound, outputs);
  const Ramp share = player->entering ? player->share : ramp_held(0);
  player->surround.count = max_i(playing.count, entering.count);
  for (int c = 0; player->surround.count > 2 && c < player->surround.count; ++c) {
    float *samples = player->surround.channel[c] + span.offset;
    kernel_clear(samples, span.frames);
    if (c < playing.count)
      kernel_mix(samples, playing.channel[c] + span.offset, ramp_rest(share), span);
    if (c < entering.count)
      kernel_mix(samples, entering.channel[c] + span.offset, share, span);
    kernel_scale(samples, samples, player->volume, span);
  }
}

Surround player_process(Player *player, Stereo sound, int outputs, Span span) {
  if (player->entering) {
    stereo_copy(player->entering_sound, sound, span);
    chain_process(player->entering, player->entering_sound, span);
  }
  chain_process(player->playing, sound, span);
  mix_surround(player, sound, outputs, span);
  if (player->entering)
    stereo_blend(sound, player->entering_sound, player->share, span);
  if (player->volume.from < 1 || player->volume.to < 1)
    stereo_scale(sound, player->volume, player->volume, span);
  return player->surround.count > 2 ? player->surround : widest_of(NULL, sound, outputs);
}
