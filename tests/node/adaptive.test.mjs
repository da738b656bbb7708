// What holds for all the live effects of chapter 9, and their presets.
import assert from "node:assert/strict";
import { test } from "node:test";
import { catalog, createEngine, presets } from "descant";
import { assertNoClick, db, difference, peak, rms } from "../support/listen.mjs";
import { effect, rendered } from "../support/models.mjs";
import {
  add,
  generate,
  hits,
  join,
  noise,
  normalised,
  RATE,
  resonate,
  scaled,
  tune,
  voice,
} from "../support/signals.mjs";

const EFFECTS = {
  dynamics: [{ threshold: -20 }, { mode: "gate", threshold: -20, above: 300 }],
  limiter: [{ ceiling: -20 }],
  leveller: [{}],
  transients: [{}],
  pitchShift: ["psola", "delayLine", "vocoder", "harmonic"].map((shifter) => ({
    shifter,
    semitones: 3,
    vibratoDepth: 30,
  })),
  equalizer: [{ depth: 12 }],
  spectralWarp: [{ depth: 0.5 }],
  spectralCompressor: [{}],
  spectralTremolo: [{}],
  crossSynthesis: [{}],
  whisper: [{}],
  ringModulator: [{}],
  separation: [{}],
  filter: [{}],
  modulatedDelay: [{}],
  mimic: [{}],
  saturation: [{ drive: 12 }],
  spectralPan: [{}],
  motion: [
    { speed: 1, depth: 2 },
    { speed: 1, headphones: 1, path: "points" },
  ],
  reverb: [{}],
  delay: [{ time: 40 }],
  robot: [{}],
  granularDelay: [{ time: 60 }],
};
/** Any higher, these make treble by design. */
const HIGHEST = { "mimic.richness": 3, "mimic.semitones": 0, "saturation.drive": 18 };

const humAt = (hz) =>
  generate(0.6, (time) => {
    const opening = Math.sin((Math.PI / 2) * Math.min(1, time / 0.05)) ** 2;
    return 0.1 * opening * [1, 2, 3].reduce((sum, k) => sum + Math.sin(2 * Math.PI * hz * k * time) / k, 0);
  });

const [hum, otherHum] = [humAt(200), humAt(310)];

for (const [type, settings] of Object.entries(EFFECTS)) {
  test(`${type} bears any control that moves on every hop`, async () => {
    const controls = catalog.effects
      .find(({ id }) => id === type)
      .params.filter(({ fixed, member = 1 }) => !fixed && member === 1);
    for (const params of settings) {
      for (const { id, choices, integer, min, max } of controls) {
        const path = `${type}.${id}`;
        const engine = await createEngine({ sampleRate: RATE, patch: effect(type, params) });
        for (let hop = 0; hop < 225; hop++) {
          const share = (1 - Math.cos(hop / 9)) / 2;
          const value =
            choices?.[Math.round(share * (choices.length - 1))] ?? min + share * ((HIGHEST[path] ?? max) - min);
          engine.set(path, integer ? Math.round(value) : value, hop / 375);
        }
        const heard = new Float32Array(hum.length);
        engine.process([hum], [heard], [otherHum]);
        // Beside the hum itself, so that a quiet output is not held to a finer limit.
        assertNoClick(add(heard, hum), `${path} with ${JSON.stringify(params)}`);
      }
    }
  });
}

const CHANGE_LOUDNESS = ["compressor", "limiter", "leveller", "harmonic-only", "percussive-only"];
const phrase = (...notes) => voice(tune(notes, 0.3), 0.3 * notes.length);
const SOUNDS = {
  singing: join(
    phrase(57, 57, 57, 60),
    noise(0.15, 0.05),
    scaled(phrase(64, 62), 0.15),
    noise(0.3, 0.004),
    phrase(55, 55),
  ),
  drums: add(
    normalised(resonate(hits([0.1, 0.6, 1.1, 1.6, 2.1], 2.5), [[200, 1500]]), 0.3),
    hits([0.35, 0.85, 1.35, 1.85], 2.5, 0.03),
  ),
};

for (const [name, patch] of Object.entries(presets).filter(([, { effects }]) => effects[0].type in EFFECTS)) {
  test(`${name} is not the dry sound, keeps its loudness, and does not clip`, async () => {
    for (const [kind, sound] of Object.entries(SOUNDS)) {
      const sides = (await rendered(sound, patch)).map((side) => side.subarray(0, sound.length));
      const change = Math.max(...sides.map((side) => db(rms(difference(side, sound)) / rms(sound))));
      const loudness = db(Math.hypot(...sides.map(rms)) / Math.SQRT2 / rms(sound));
      assert.ok(change > -30, `${kind} differs by ${change} dB`);
      assert.ok(CHANGE_LOUDNESS.includes(name) || Math.abs(loudness) < 6, `${kind} is ${loudness} dB louder`);
      assert.ok(
        (await rendered(normalised(sound, 0.98), patch)).every((side) => peak(side) <= 1),
        `${kind} clips`,
      );
    }
  });
}
