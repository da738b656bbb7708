import { readPatch } from "./check-patch.ts";
import { checkEntry } from "./check-values.ts";
import type { Probe } from "./commands.ts";
import { Core } from "./core.ts";
import { catalog } from "./generated/catalog.ts";
import type { AnalysisSettings, FeatureId } from "./generated/names.ts";
import { loadModule, type ModuleOptions } from "./module.ts";
import { PATCH_VERSION } from "./patch.ts";
import { compile } from "./program.ts";
import { checkSound, excerpt, type Sound } from "./sound.ts";

export interface AnalyzeOptions extends ModuleOptions, AnalysisSettings {
  /** Makes `time` the moment at which the engine knew a row, instead of the moment that the row describes. */
  live?: boolean;
}

/** One column for the time, in seconds, and one for each feature. */
export type Table<Name extends FeatureId> = { time: Float64Array } & Record<Name, Float32Array>;

/** Silence run after the end, for the last rows to become known. Longer than any feature's age. */
const RUN_OUT_SECONDS = 0.15;

/** For each row, the measurement whose sound lay nearest to it. Measurement `i` was made `i + 1` hops in. */
function lineUp(values: Float32Array, ages: Float32Array, rows: number, hopSeconds: number): Float32Array {
  const described = (index: number) => index + 1 - (ages[index] ?? 0) / hopSeconds;
  const column = new Float32Array(rows);
  let index = 0;
  for (let row = 0; row < rows; row++) {
    while (index + 1 < values.length && described(index) + described(index + 1) <= 2 * row) index++;
    column[row] = values[index] ?? 0;
  }
  return column;
}

/** Measures features of a whole recording, a row every hop (about 2.7 ms). */
export async function analyze<const Name extends FeatureId>(
  sound: Sound,
  features: readonly Name[],
  options: AnalyzeOptions = {},
): Promise<Table<Name>> {
  const frames = checkSound("input", sound);
  if (!Array.isArray(features)) throw new TypeError('the features must be a list, such as ["pitch"]');
  const { live, wasmUrl: _, ...analysis } = options;
  const program = compile(readPatch({ version: PATCH_VERSION, analysis }));
  const probes = features.flatMap((name): Probe[] => {
    const index = catalog.features.indexOf(checkEntry(name, "", "feature", catalog.features));
    return [
      { kind: "feature", source: 0, index },
      { kind: "age", source: 0, index },
    ];
  });

  let measured = 0;
  const core = new Core(await loadModule(options), sound.sampleRate, (_id, _time, values) => {
    for (const [index, column] of columns.entries()) column[measured] = values[index] ?? 0;
    measured++;
  });
  const runOut = live ? 0 : Math.ceil(RUN_OUT_SECONDS * sound.sampleRate);
  const columns = probes.map(() => new Float32Array(Math.floor((frames + runOut) / core.hop)));
  core.run({ type: "load", program });
  core.run({ type: "watch", id: 0, probes, interval: 0 });
  core.process(sound.channels, [], [], frames);
  core.process(excerpt(sound.channels, frames, runOut), [], [], runOut);

  const hopSeconds = core.hop / sound.sampleRate;
  const rows = live ? measured : Math.ceil(frames / core.hop);
  const time = Float64Array.from({ length: rows }, (_value, row) => (live ? row + 1 : row) * hopSeconds);
  const table: Record<string, Float32Array | Float64Array> = { time };
  for (const [index, name] of features.entries()) {
    const [values, ages] = columns.slice(2 * index) as [Float32Array, Float32Array];
    table[name] = live ? values : lineUp(values, ages, rows, hopSeconds);
  }
  return table as Table<Name>;
}
