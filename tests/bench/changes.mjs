// The slowest blocks of every preset while it takes over from the dearest, as a share of a block's duration.
import { createEngine, playsLive, presets } from "descant";
import { collectGarbage } from "../support/memory.mjs";
import { RATE } from "../support/signals.mjs";
import { BLOCK, blocksOf, median, row, sound } from "./race.mjs";
import { createWorklet, loading } from "./worklet.mjs";

const BLOCK_MS = (1000 * BLOCK) / RATE;
const ROUNDS = 5;
/** The worklet's reserve of memory is ready, and the cross-fade is over, within so many blocks. */
const SETTLING = 1100;
const FADING = 100;
const SHOWN = 5;

const blocks = blocksOf(sound);
const output = [new Float32Array(BLOCK), new Float32Array(BLOCK)];

/** Each host gives { process(input, output), changer(patch) }, whose result makes the change. */
const HOSTS = {
  "in the worklet": () => {
    const { process, receive } = createWorklet(presets.trio);
    return { process, changer: (patch) => receive.bind(null, loading(patch)) };
  },
  "in an engine, with the patch's checking": async () => {
    const { process, load } = await createEngine({ sampleRate: RATE, patch: presets.trio });
    return { process, changer: (patch) => load.bind(null, patch) };
  },
};

/** The time of each block from the change on. The first carries the change too. */
function timeChange(host, patch) {
  const change = host.changer(patch);
  return blocks.slice(0, FADING).map((block, index) => {
    const start = performance.now();
    if (index === 0) change();
    host.process(block, output);
    return performance.now() - start;
  });
}

/** A new host each time, so that no memory has been used before. */
async function slowestBlock(createHost, patch) {
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++) {
    const host = await createHost();
    // Or clearing away the last round's host would be charged to this one.
    collectGarbage();
    for (const block of blocks.slice(0, SETTLING)) host.process(block, output);
    timeChange(host, presets.choir);
    rounds.push([...timeChange(host, patch), ...timeChange(host, presets.choir)]);
  }
  // The median of each block leaves out what the machine was otherwise doing.
  return Math.max(...rounds[0].map((_, index) => median(rounds.map((times) => times[index]))));
}

export async function showChanges() {
  const live = Object.entries(presets).filter(([, patch]) => playsLive(patch));
  for (const [where, createHost] of Object.entries(HOSTS)) {
    const results = [];
    for (const [name, patch] of live) results.push([name, await slowestBlock(createHost, patch)]);
    results.sort(([, a], [, b]) => b - a);
    console.log(`\nFrom choir to a preset and back, ${where}; the worst ${SHOWN} of ${live.length}`);
    row("", "slowest block, ms", "share");
    for (const [name, ms] of results.slice(0, SHOWN)) row(name, ms.toFixed(3), (ms / BLOCK_MS).toFixed(2));
  }
}
