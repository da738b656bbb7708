/** What a path such as `harmony.voice1.pan` or `output.level` points at. */
import type { EffectInfo, ParamInfo } from "./catalog-types.ts";
import { checkEntry, checkText } from "./check-values.ts";
import type { Probe } from "./commands.ts";
import { catalog } from "./generated/catalog.ts";
import { type CheckedEffect, SOUND_SOURCES } from "./patch.ts";

export function splitPath(path: string): [head: string, rest: string] {
  const dot = path.indexOf(".");
  return dot < 0 ? [path, ""] : [path.slice(0, dot), path.slice(dot + 1)];
}

export function infoOf(effect: CheckedEffect): EffectInfo {
  return checkEntry(effect.type, effect.id, "effect", catalog.effects);
}

/** Names an effect across patches: a watch or a scheduled change follows it while its id and type stay. */
export function keyOf(effect: CheckedEffect): string {
  return `${effect.id}:${effect.type}`;
}

/** Every path under the effects, so that a wrong one is answered with a whole one that works. */
function pathsOf<Item extends { id: string }>(
  effects: readonly CheckedEffect[],
  list: (info: EffectInfo) => readonly Item[],
) {
  return effects.flatMap((effect) =>
    list(infoOf(effect)).map((item, index) => ({ id: `${effect.id}.${item.id}`, effect, item, index })),
  );
}

export interface Target {
  effect: CheckedEffect;
  param: ParamInfo;
  index: number;
}

/** `place` is what an error calls the path. */
export function findTarget(path: unknown, place: string, effects: readonly CheckedEffect[]): Target {
  const [id, rest] = splitPath(checkText(path, place));
  const effect = effects.find((candidate) => candidate.id === id);
  const params = effect ? infoOf(effect).params : [];
  const index = params.findIndex((param) => param.id === rest);
  const param = params[index];
  if (effect && param) return { effect, param, index };
  const found = checkEntry(
    path,
    place,
    "parameter",
    pathsOf(effects, (info) => info.params),
  );
  return { effect: found.effect, param: found.item, index: found.index };
}

export function findProbe(name: unknown, effects: readonly CheckedEffect[]): Probe {
  const features = (prefix: string, source: number) =>
    catalog.features.map(({ id }, index) => ({ id: prefix + id, probe: { kind: "feature", source, index } as const }));
  const parts = (kind: "readout" | "param", list: (info: EffectInfo) => readonly { id: string }[]) =>
    pathsOf(effects, list).map(({ id, effect, index }) => ({ id, probe: { kind, effect: keyOf(effect), index } }));
  return checkEntry<{ id: string; probe: Probe }>(name, "", "feature", [
    ...features("", 0),
    ...SOUND_SOURCES.flatMap((source, index) => features(`${source}.`, index)),
    ...parts("readout", (info) => info.readouts),
    ...parts("param", (info) => info.params),
  ]).probe;
}
