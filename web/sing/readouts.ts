/** What the singer's view asks the node for, and what it makes of the answers. */
import type { Patch } from "descant";
import type { Moment } from "../music/score.ts";
import { bitsOfSignature, placeFrom } from "../music/spelling.ts";
import { idOf, keyedOf, paramOf, VOICES } from "../patch/harmony-patch.ts";
import { KEY_FEATURES, keyFeatureIn } from "../patch/key-finder.ts";
import type { Values } from "../ui/session-element.ts";
import type { Reading } from "./roll-drawing.ts";

export interface HeardKey {
  tonic: number;
  pitchClasses: number;
  /** By the key finder. */
  found: boolean;
}

export interface Readouts {
  reading: Reading;
  moment: Moment;
  key: HeardKey | undefined;
}

const PITCHES = VOICES.map((voice) => `voice${voice}.pitch`);
const NOTES = VOICES.map((voice) => `voice${voice}.note`);
const HARMONY = ["note", "tonic", "scaleNotes", "chordRoot", "chordNotes", ...PITCHES, ...NOTES];

export function readoutNames(patch: Patch): string[] {
  const effect = keyedOf(patch);
  if (!effect) return ["pitch"];
  const own = (effect.type === "harmonizer" ? HARMONY : ["note", "pitch"]).map((id) => `${idOf(effect)}.${id}`);
  return ["pitch", ...own, ...(paramOf(effect, "key") === "auto" ? KEY_FEATURES : [])];
}

/** An autotune does not report its scale, so the key finder's major or minor stands for it. */
function keyOfFeature(feature: number): HeardKey {
  const major = feature < 12 ? feature : feature + 3;
  return { tonic: feature % 12, pitchClasses: bitsOfSignature(placeFrom(0, major)), found: true };
}

export function readFrame(patch: Patch, values: Values): Readouts {
  const effect = keyedOf(patch);
  const own = (id: string) => Number((effect && values[`${idOf(effect)}.${id}`]) ?? 0);
  const feature = keyFeatureIn(values);
  const inUse = { tonic: own("tonic"), pitchClasses: own("scaleNotes"), found: feature !== undefined };
  const voicesHz = (effect?.type === "autotune" ? ["pitch"] : PITCHES).map(own);
  const voices = NOTES.map((id) => Math.round(own(id))).filter((note) => note > 0);
  return {
    reading: { time: values.time, sungHz: Number(values.pitch), note: own("note"), voicesHz },
    moment: { note: Math.round(own("note")), voices, chordRoot: own("chordRoot"), chordNotes: own("chordNotes") },
    key: inUse.pitchClasses ? inUse : feature === undefined ? undefined : keyOfFeature(feature),
  };
}
