/** The presets, under the kind of effect that makes each, or else under what its first effect changes. */
import { catalog, type Effect, type EffectInfo, type PresetName, playsLive, presets } from "descant";

export interface PresetGroup {
  label: string;
  options: { id: PresetName; label: string }[];
}

export const ATTRIBUTE_LABELS: Record<EffectInfo["attribute"], string> = {
  loudness: "Loudness",
  pitch: "Pitch",
  timbre: "Timbre",
  space: "Space",
  time: "Time",
  several: "Several at once",
};
const GROUP_OF: Partial<Record<Effect["type"], string>> = {
  harmonizer: "Harmony",
  choir: "Harmony",
  autotune: "Pitch correction",
  voice: "Another voice",
  morph: "Another voice",
  partials: "Partials and noise",
};
/** Made with `voice`, but to show the model rather than to change the singer. */
const MODELS: PresetName[] = ["residual-only", "resynthesis"];

function groupOf(name: PresetName): string {
  const type = MODELS.includes(name) ? "partials" : presets[name].effects?.at(-1)?.type;
  const first = catalog.effects.find(({ id }) => id === presets[name].effects?.[0]?.type);
  return (type && GROUP_OF[type]) ?? ATTRIBUTE_LABELS[first?.attribute ?? "several"];
}

const labelOf = (name: PresetName): string => presets[name].name ?? name;
const NAMES = (Object.keys(presets) as PresetName[]).sort((a, b) => labelOf(a).localeCompare(labelOf(b)));
/** It has no sounds but those of the Play view. */
export const INSTRUMENT_PRESET: PresetName = "gesture-instrument";
/** These need the whole recording, so only the Edit view offers them. */
export const WHOLE_PRESETS = NAMES.filter((name) => !playsLive(presets[name]));

/** Those that a singer can sing through. */
export const PRESET_GROUPS: PresetGroup[] = [...new Set(Object.values(GROUP_OF)), ...Object.values(ATTRIBUTE_LABELS)]
  .map((label) => ({
    label,
    options: NAMES.filter(
      (name) => name !== INSTRUMENT_PRESET && !WHOLE_PRESETS.includes(name) && groupOf(name) === label,
    ).map((id) => ({ id, label: labelOf(id) })),
  }))
  .filter(({ options }) => options.length > 0);
