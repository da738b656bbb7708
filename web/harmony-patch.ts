/** The singer's view of a patch: its first harmonizer. */
import { catalog, type Effect, type ParamInfo, type ParamValue, type Patch, type PresetName, presets } from "descant";

export const PARAMS = catalog.effects.find(({ id }) => id === "harmonizer")?.params ?? [];

/** These belong to the song, so a change of preset leaves them alone. */
const SONG_PARAMS = ["key", "scale", "a4"];

export const idOf = (effect: Effect): string => effect.id ?? effect.type;
export const paramsOf = (effect: Effect | undefined): Record<string, ParamValue> => effect?.params ?? {};
export const harmonizerOf = (patch: Patch): Effect | undefined =>
  patch.effects?.find(({ type }) => type === "harmonizer");

export const HARMONY_PRESETS = (Object.keys(presets) as PresetName[]).filter((name) => harmonizerOf(presets[name]));

export function paramInfo(id: string): ParamInfo {
  const info = PARAMS.find((param) => param.id === id);
  if (!info) throw new Error(`the harmonizer has no parameter ${id}`);
  return info;
}

export function paramOf(patch: Patch, id: string): ParamValue {
  return paramsOf(harmonizerOf(patch))[id] ?? paramInfo(id).default;
}

export function withParam(patch: Patch, id: string, value: ParamValue): Patch {
  const harmonizer = harmonizerOf(patch);
  const effects = patch.effects?.map((effect) =>
    effect === harmonizer ? { ...effect, params: { ...effect.params, [id]: value } } : effect,
  );
  return { ...patch, effects };
}

export function withPreset(patch: Patch, name: PresetName): Patch {
  return SONG_PARAMS.reduce((next, id) => withParam(next, id, paramOf(patch, id)), presets[name]);
}

export function tonicOf(patch: Patch): number {
  const key = paramInfo("key");
  return "choices" in key ? key.choices.indexOf(String(paramOf(patch, "key"))) : 0;
}
