// What the harmonizer decides and sings, on the listener's frames.
import { createEngine, presets } from "descant";
import { noteHz, RATE, sine } from "../../support/signals.mjs";
import { listen, STEP } from "../corpus/listener.mjs";

/** A preset's voices alone, and exact. */
export function voicesOf(preset, params) {
  const [effect] = presets[preset].effects;
  return { version: 1, effects: [{ ...effect, params: { ...effect.params, dry: 0, humanize: 0, ...params } }] };
}

/** Plays live. Returns the sound, and for each readout its value on every frame. Without `samples`, one note is held. */
export async function perform(patch, readouts, samples, sidechain) {
  const input = samples ?? sine(noteHz(60), sidechain.length / RATE);
  const engine = await createEngine({ sampleRate: RATE, patch });
  const hops = [];
  const names = readouts.map((id) => `harmony.${id}`);
  engine.watch(names, (hop) => hops.push(hop), { interval: 0 });
  const sound = new Float32Array(input.length);
  engine.process([input], [sound], sidechain && [sidechain]);
  engine.dispose();
  let at = 0;
  const frames = Array.from({ length: Math.ceil(input.length / (STEP * RATE)) }, (_, frame) => {
    while (at < hops.length - 1 && hops[at].time < frame * STEP) at++;
    return hops[at];
  });
  return { sound, ...Object.fromEntries(readouts.map((id, i) => [id, frames.map((frame) => frame[names[i]])])) };
}

export const pitchCurve = (sound, lowestHz) => listen(sound, lowestHz, 1600).notes;
export const countChanges = (values) => values.filter((value, i) => i > 0 && value !== values[i - 1]).length;
export const hasNote = (bits, note) => ((bits >> (note % 12)) & 1) === 1;

export function framesBetween(start, end) {
  const first = Math.round(start / STEP);
  return Array.from({ length: Math.round(end / STEP) - first }, (_, i) => first + i);
}
