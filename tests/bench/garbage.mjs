// What the worklet allocates while nothing is watched.
import { getHeapSpaceStatistics } from "node:v8";
import { playsLive, presets } from "descant";
import { collectGarbage } from "../support/memory.mjs";
import { BLOCK, blocksOf, row, sound } from "./race.mjs";
import { createWorklet } from "./worklet.mjs";

const blocks = blocksOf(sound);
const output = [new Float32Array(BLOCK), new Float32Array(BLOCK)];
const youngBytes = () => getHeapSpaceStatistics().find((space) => space.space_name === "new_space").space_used_size;

/** The second pass counts, when the code has been compiled. NaN if a collection came between. */
function bytesABlock(step) {
  const pass = (count) => {
    const before = youngBytes();
    for (let index = 0; index < count; index++) step(blocks[index], output);
    return youngBytes() - before;
  };
  collectGarbage();
  pass(blocks.length);
  // Looking at the heap allocates too.
  const [looking, playing] = [pass(0), pass(blocks.length)];
  return playing < 0 || looking < 0 ? NaN : (playing - looking) / blocks.length;
}

export function showGarbage() {
  const live = Object.values(presets).filter(playsLive);
  const watched = createWorklet(presets.trio);
  watched.watch(["pitch"]);
  console.log();
  row("Garbage in the worklet", "bytes a block");
  row(
    `the most of ${live.length} presets`,
    Math.max(...live.map((patch) => bytesABlock(createWorklet(patch).process))).toFixed(2),
  );
  row("trio, with its pitch watched", bytesABlock(watched.process).toFixed(2));
}
