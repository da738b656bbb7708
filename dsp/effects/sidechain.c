#include "effects/sidechain.h"

Sidechain sidechain_create(Arena *arena, const EffectSetup *setup, int remembered) {
  return (Sidechain){setup->clock, history_create(arena, setup->late + remembered + setup->clock.hop),
                     setup->late};
}

void sidechain_tick(Sidechain *sidechain, const EffectHop *hop) {
  history_write(&sidechain->past, history_last(&hop->sidechain->history, sidechain->clock.hop),
                sidechain->clock.hop);
  sidechain->live = hop->sidechain->mix.mono;
}
