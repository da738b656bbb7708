// `npm run bench`. docs/performance.md explains each table.
import { cpus } from "node:os";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { join, RATE } from "../support/signals.mjs";
import { showChanges } from "./changes.mjs";
import { excerptOf, readRecordings } from "./corpus/recordings.mjs";
import { showShifting, showTracking } from "./corpus/sound.mjs";
import { raceFeatures, racePresets, raceScalar, raceVoices } from "./cost.mjs";
import { showGarbage } from "./garbage.mjs";
import { raceStretches, showGrowth } from "./offline.mjs";
import { BLOCK, ROUNDS } from "./race.mjs";
import { showSongs } from "./songs/songs.mjs";

const PARTS = {
  voices: raceVoices,
  presets: racePresets,
  changes: showChanges,
  garbage: showGarbage,
  simd: raceScalar,
  features: raceFeatures,
  offline: () => raceStretches().then(showGrowth),
};
const USAGE = `npm run bench -- [${Object.keys(PARTS).join("|")}]...\nnpm run bench -- --corpus FOLDER [--all]\nnpm run bench -- --songs FOLDER [--only PATTERN]`;
/** More would only take longer. */
const MOST_TIMED = 12;

/** npm runs its scripts from the project's root, wherever it was called. */
const given = (path) => resolve(process.env.INIT_CWD ?? "", path);

async function judgeCorpus(folder, all) {
  const recordings = await readRecordings(folder);
  console.log(`Recordings: ${recordings.length}`);
  await raceVoices(join(...recordings.slice(0, MOST_TIMED).map(({ samples }) => excerptOf(samples))));
  await showTracking(recordings, all);
  await showShifting(recordings, all);
}

async function main() {
  const { values, positionals } = parseArgs({
    options: {
      corpus: { type: "string" },
      all: { type: "boolean" },
      songs: { type: "string" },
      only: { type: "string" },
    },
    allowPositionals: true,
  });
  const unknown = positionals.find(
    (part) => (values.corpus ?? values.songs) !== undefined || !Object.hasOwn(PARTS, part),
  );
  if (unknown) throw new Error(`"${unknown}" is not expected. Use:\n${USAGE}`);
  if (values.songs !== undefined) return showSongs(given(values.songs), values.only);
  console.log(`${cpus()[0]?.model}, Node ${process.version}; times are medians of ${ROUNDS} rounds`);
  console.log(`A block lasts ${((1000 * BLOCK) / RATE).toFixed(2)} ms. Ratios are to the first row of each table.`);
  if (values.corpus !== undefined) return judgeCorpus(given(values.corpus), values.all);
  for (const part of positionals.length > 0 ? positionals : Object.keys(PARTS)) await PARTS[part]();
}

await main().catch((error) => {
  console.error(`bench: ${error.message}`);
  process.exitCode = 1;
});
