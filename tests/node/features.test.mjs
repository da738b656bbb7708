import assert from "node:assert/strict";
import { test } from "node:test";
import { analyze, catalog } from "descant";
import { assertNear } from "../support/listen.mjs";
import { add, noise, RATE, scaled, sine } from "../support/signals.mjs";

const FEATURES = catalog.features.map(({ id }) => id);

async function midway(channels, sampleRate = RATE) {
  const table = await analyze({ sampleRate, channels }, FEATURES);
  return Object.fromEntries(FEATURES.map((id) => [id, table[id][table.time.length >> 1]]));
}

for (const rate of [16000, 44100, 96000]) {
  test(`two partials give the values worked out for them, at ${rate} Hz`, async () => {
    const found = await midway([add(sine(440, 0.5, 0.3, rate), sine(1320, 0.5, 0.1, rate))], rate);
    assertNear(found.rms, Math.sqrt(0.05), 0.001, "rms");
    assertNear(found.level, 10 * Math.log10(0.05), 0.05, "level");
    assertNear(found.pitch, 440, 0.3, "pitch");
    assertNear(found.note, 69, 0.02, "note");
    assertNear(found.voiciness, 1, 0.02, "voiciness");
    assertNear(found.centroid, (440 * 0.3 + 1320 * 0.1) / 0.4, 15, "centroid");
    assert.equal(found.voiced, 1);
  });
}

test("noise is bright and not voiced", async () => {
  const found = await midway([noise(0.5)]);
  assertNear(found.centroid, RATE / 4, 600, "centroid");
  assert.ok(found.voiciness < 0.5);
  assert.equal(found.voiced, 0);
});

test("every feature has its value in silence", async () => {
  for (const [id, value] of Object.entries(await midway([new Float32Array(RATE / 2)]))) {
    assertNear(value, id === "level" ? -120 : 0, 1e-4, id);
  }
});

test("a microphone on one channel, or in opposite phase on two, is heard at its full level", async () => {
  const tone = sine(220, 1);
  const silence = new Float32Array(tone.length);
  for (const channels of [
    [tone, silence],
    [silence, tone],
    [tone, scaled(tone, -1)],
    [tone, tone],
  ]) {
    const found = await midway(channels);
    assertNear(found.rms, 0.3 / Math.SQRT2, 0.002, "rms");
    assertNear(found.pitch, 220, 0.1, "pitch");
  }
});

test("an unknown feature or detector gets the nearest name", async () => {
  const sound = { sampleRate: RATE, channels: [sine(220, 0.1)] };
  await assert.rejects(analyze(sound, ["pich"]), /"pich"; did you mean "pitch"/);
  await assert.rejects(analyze(sound, ["pitch"], { detector: "atuo" }), /analysis.detector: .*did you mean "auto"/);
});
