import { createEngine, type Engine, type ParamValue } from "descant";

let asked: Promise<Engine> | undefined;

/** A scale's pitch classes as bits, from the harmonizer itself, so that the page keeps no table of its own. */
export async function pitchClassesOf(key: ParamValue, scale: ParamValue): Promise<number> {
  asked ??= createEngine({ sampleRate: 8000, patch: { version: 1, effects: [{ type: "harmonizer" }] } });
  const engine = await asked;
  let bits = 0;
  engine.set("harmonizer.key", key);
  engine.set("harmonizer.scale", scale);
  const stop = engine.watch(
    ["harmonizer.scaleNotes"],
    (frame) => {
      bits = frame["harmonizer.scaleNotes"];
    },
    { interval: 0 },
  );
  engine.process([new Float32Array(128)], []);
  stop();
  return bits;
}
