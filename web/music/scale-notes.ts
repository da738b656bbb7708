import { type CustomScale, createEngine, type ParamValue, type Patch } from "descant";

/** A scale's pitch classes as bits, from the harmonizer itself, so that the page keeps no table of its own. */
export async function pitchClassesOf(key: ParamValue, scale: ParamValue, custom?: CustomScale): Promise<number> {
  const effects = [{ type: "harmonizer", params: { key, scale }, data: { scale: custom } }];
  const engine = await createEngine({ sampleRate: 8000, patch: { version: 1, effects } as Patch });
  let bits = 0;
  engine.watch(
    ["harmonizer.scaleNotes"],
    (frame) => {
      bits = frame["harmonizer.scaleNotes"];
    },
    { interval: 0 },
  );
  engine.process([new Float32Array(128)], []);
  engine.dispose();
  return bits;
}
