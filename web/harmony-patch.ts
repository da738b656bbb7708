/** The page's view of a patch: one harmonizer, whose id is `harmony`. */
import { catalog, type ParamInfo, type ParamValue, type Patch, type PresetName, presets } from "descant";

export const HARMONY = "harmony";
export const PARAMS = catalog.effects.find(({ id }) => id === "harmonizer")?.params ?? [];

/** These belong to the song, so a change of preset leaves them alone. */
const SONG_PARAMS = ["key", "scale", "a4"];

export function paramInfo(id: string): ParamInfo {
  const info = PARAMS.find((param) => param.id === id);
  if (!info) throw new Error(`the harmonizer has no parameter ${id}`);
  return info;
}

export function paramOf(patch: Patch, id: string): ParamValue {
  const params: Record<string, ParamValue> = patch.effects?.find((effect) => effect.id === HARMONY)?.params ?? {};
  return params[id] ?? paramInfo(id).default;
}

export function withParam(patch: Patch, id: string, value: ParamValue): Patch {
  const effects = patch.effects?.map((effect) =>
    effect.id === HARMONY ? { ...effect, params: { ...effect.params, [id]: value } } : effect,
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
