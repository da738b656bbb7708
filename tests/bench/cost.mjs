// Processor time beside Signalsmith Stretch and Meyda, and beside Descant's own build without SIMD.

import { join } from "node:path";
import { catalog, createEngine, playsLive, presets } from "descant";
import { compile } from "../../scripts/cmake.mjs";
import { RATE } from "../support/signals.mjs";
import { createMeyda, FRAME_SECONDS, SHARED_FEATURES } from "./meyda.mjs";
import { race } from "./race.mjs";
import { createSignalsmith } from "./signalsmith.mjs";

const harmonizer = (params) => ({ version: 1, effects: [{ type: "harmonizer", params }] });

async function playing(patch, options) {
  const engine = await createEngine({ sampleRate: RATE, patch, reserve: false, ...options });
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

const HEADLINE = [
  ["1 voice", harmonizer({ voices: 1 })],
  ["4 voices", harmonizer({ voices: 4 })],
  ["16 voices", harmonizer({ voices: 16 })],
  ["trio", presets.trio],
];

async function racePatches(patches, samples) {
  const contestants = [["Signalsmith, 1 voice", await createSignalsmith(4)]];
  for (const [name, patch] of patches) contestants.push([`Descant, ${name}`, await playing(patch)]);
  race(contestants, samples);
}

export const raceVoices = (samples) => racePatches(HEADLINE, samples);

export function racePresets() {
  return racePatches([
    ...["delayLine", "vocoder", "harmonic"].map((shifter) => [`4 by ${shifter}`, harmonizer({ voices: 4, shifter })]),
    ...Object.entries(presets).filter(([, patch]) => playsLive(patch)),
  ]);
}

export async function raceFeatures() {
  race([
    ["Meyda, 12 features", createMeyda(RATE)],
    ["Descant, the same 12", await watching(Object.keys(SHARED_FEATURES))],
    [`Descant, all ${catalog.features.length}`, await watching(catalog.features.map(({ id }) => id))],
  ]);
}

export async function raceScalar() {
  const wasmUrl = join(compile("scalar", "descant_wasm"), "descant.wasm");
  for (const [name, patch] of [...HEADLINE.slice(1, 3), ["choir", presets.choir]]) {
    race([
      [`${name}, with SIMD`, await playing(patch)],
      [`${name}, scalar`, await playing(patch, { wasmUrl })],
    ]);
  }
}
