// Processor time for 128-frame blocks at 48 kHz, beside Signalsmith Stretch in the same run.
import { cpus } from "node:os";
import { createEngine, presets } from "descant";
import { add, noise, RATE, tune, vibrato, voice } from "../support/signals.mjs";
import { createSignalsmith } from "./signalsmith.mjs";

const BLOCK = 128;
const SECONDS = 16;
const ROUNDS = 7;

/** Voiced throughout, since rests cost Descant less and its peer the same. */
function singing() {
  const notes = [48, 52, 55, 57, 60, 59, 55, 64, 62, 67, 65, 60, 53, 50, 45, 47];
  const pitch = tune(notes, SECONDS / notes.length);
  return add(
    voice((time) => pitch(time) + vibrato(time, 0.3), SECONDS),
    noise(SECONDS, 0.001),
  );
}

async function descant(patch) {
  const engine = await createEngine({ sampleRate: RATE, patch });
  return (input, output) => engine.process(input, output);
}

const choir = (voices) => ({ version: 1, effects: [{ type: "harmonizer", params: { voices } }] });

function timeBlocks(step, blocks) {
  const output = [new Float32Array(BLOCK), new Float32Array(BLOCK)];
  const times = new Float64Array(blocks.length);
  let energy = 0;
  for (const [index, block] of blocks.entries()) {
    const start = performance.now();
    step(block, output);
    times[index] = performance.now() - start;
    energy += output[0][0] ** 2;
  }
  if (!(energy > 0)) throw new Error("a contestant made no sound");
  return { perSecond: times.reduce((a, b) => a + b) / SECONDS, worst: times.sort()[Math.floor(0.999 * times.length)] };
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

const sound = singing();
const blocks = Array.from({ length: sound.length / BLOCK }, (_, i) => [sound.subarray(i * BLOCK, (i + 1) * BLOCK)]);
const contestants = [["Signalsmith, 1 voice", await createSignalsmith(RATE, 4)]];
for (const voices of [1, 4, 16])
  contestants.push([`Descant, ${voices} ${voices > 1 ? "voices" : "voice"}`, await descant(choir(voices))]);
for (const [name, patch] of Object.entries(presets)) contestants.push([`Descant, ${name}`, await descant(patch)]);

// Turn about, so that a busy moment of the machine falls on all alike. The first round only warms up.
const rounds = Array.from({ length: ROUNDS + 1 }, () => contestants.map(([, step]) => timeBlocks(step, blocks))).slice(
  1,
);
const results = contestants.map(([name], index) => ({
  name,
  perSecond: median(rounds.map((round) => round[index].perSecond)),
  worst: median(rounds.map((round) => round[index].worst)),
}));

const [peer] = results;
console.log(`${cpus()[0]?.model}, Node ${process.version}; medians of ${ROUNDS} rounds of ${SECONDS} s`);
console.log(`A block lasts ${((1000 * BLOCK) / RATE).toFixed(2)} ms. Ratios are to Signalsmith.\n`);
const row = (name, ...cells) =>
  console.log(name.padEnd(24) + cells.map((cell, i) => cell.padStart(i % 2 ? 7 : 21)).join(""));
row("", "ms per s of audio", "ratio", "99.9% block, ms", "ratio");
for (const { name, perSecond, worst } of results) {
  row(
    name,
    perSecond.toFixed(2),
    (perSecond / peer.perSecond).toFixed(2),
    worst.toFixed(3),
    (worst / peer.worst).toFixed(2),
  );
}
