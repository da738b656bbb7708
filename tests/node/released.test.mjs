// What programs and stored patches rely on. These fixtures are only ever added to.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { parsePatch, render } from "descant";
import { inProject } from "../support/files.mjs";
import { peak } from "../support/listen.mjs";
import { publicNames, snapshot } from "../support/public-names.mjs";
import { RATE, voice } from "../support/signals.mjs";

test("no public name has disappeared, and each new one is in the snapshot", async () => {
  const pairs = (lines) => lines.flatMap(([kind, ...names]) => names.map((name) => `${kind}: ${name}`));
  const before = new Set(pairs(snapshot()));
  const now = new Set(pairs(Object.entries(await publicNames()).map((entry) => entry.flat())));
  assert.deepEqual(
    [...before].filter((name) => !now.has(name)),
    [],
  );
  assert.deepEqual(
    [...now].filter((name) => !before.has(name)),
    [],
    "run: node tests/support/public-names.mjs",
  );
});

function assertHolds(opened, stored, path) {
  if (typeof stored !== "object" || stored === null) assert.equal(opened, stored, path);
  else for (const [key, value] of Object.entries(stored)) assertHolds(opened?.[key], value, `${path}.${key}`);
}

test("patches of version 1 open whole, and sound", async () => {
  const sound = { sampleRate: RATE, channels: [voice(57, 0.5)] };
  const midi = [{ time: 0, message: [0x90, 64, 100] }];
  for (const line of readFileSync(inProject("tests/fixtures/patches-v1.jsonl"), "utf8").trim().split("\n")) {
    const [patch, stored] = [parsePatch(line), JSON.parse(line)];
    assertHolds(patch, stored, stored.name);
    const { channels } = await render(sound, patch, { sidechain: sound, midi, onWarning() {} });
    if (patch.effects[0].type !== "scrubber")
      assert.ok(
        channels.some((channel) => peak(channel) > 1e-4),
        stored.name,
      );
  }
});
