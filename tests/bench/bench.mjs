// Processor time beside Signalsmith Stretch and Meyda, in the same run.
import { cpus } from "node:os";
import { catalog, createEngine, playsLive, presets } from "descant";
import { RATE } from "../support/signals.mjs";
import { createMeyda, FRAME_SECONDS, SHARED_FEATURES } from "./meyda.mjs";
import { raceStretches, showGrowth } from "./offline.mjs";
import { BLOCK, ROUNDS, race, SECONDS } from "./race.mjs";
import { createSignalsmith } from "./signalsmith.mjs";

async function playing(patch) {
  const engine = await createEngine({ sampleRate: RATE, patch });
  return (input, output) => engine.process(input, output);
}

/** Every frame reaches JavaScript as an object, as Meyda's does. */
async function watching(features) {
  const engine = await createEngine({ sampleRate: RATE });
  let rms = 0;
  engine.watch(features, (frame) => ({ rms } = frame), { interval: FRAME_SECONDS });
  return (input, output) => {
    engine.process(input, output);
    output[0][0] = rms;
  };
}

console.log(`${cpus()[0]?.model}, Node ${process.version}; medians of ${ROUNDS} rounds of ${SECONDS} s`);
console.log(`A block lasts ${((1000 * BLOCK) / RATE).toFixed(2)} ms. Ratios are to the first row of each table.`);

const effects = [["Signalsmith, 1 voice", await createSignalsmith(RATE, 4)]];
for (const voices of [1, 4, 16]) {
  const patch = { version: 1, effects: [{ type: "harmonizer", params: { voices } }] };
  effects.push([`Descant, ${voices} ${voices > 1 ? "voices" : "voice"}`, await playing(patch)]);
}
for (const shifter of ["delayLine", "vocoder", "harmonic"]) {
  const patch = { version: 1, effects: [{ type: "harmonizer", params: { voices: 4, shifter } }] };
  effects.push([`Descant, 4 by ${shifter}`, await playing(patch)]);
}
for (const [name, patch] of Object.entries(presets))
  if (playsLive(patch)) effects.push([`Descant, ${name}`, await playing(patch)]);
race(effects);

race([
  ["Meyda, 12 features", createMeyda(RATE)],
  ["Descant, the same 12", await watching(Object.keys(SHARED_FEATURES))],
  [`Descant, all ${catalog.features.length}`, await watching(catalog.features.map(({ id }) => id))],
]);

await raceStretches();
await showGrowth();
