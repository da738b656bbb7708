import { once } from "node:events";
import { type AnalyzeOptions, analyze } from "../wasm/analyze.ts";
import type { FeatureId } from "../wasm/generated/names.ts";
import { type Command, oneOf, readArguments } from "./command.ts";
import { readSound } from "./wav-reader.ts";

const DEFAULT_FEATURES = "pitch,level";
const ROWS_PER_WRITE = 4096;

interface Layout {
  head(names: string[]): string;
  row(names: string[], values: number[], index: number): string;
  foot: string;
}

const LAYOUTS = {
  csv: { head: (names) => `${names.join(",")}\n`, row: (_, values) => `${values.join(",")}\n`, foot: "" },
  json: {
    head: () => "[",
    row: (names, values, index) =>
      `${index ? "," : ""}\n${JSON.stringify(Object.fromEntries(names.map((name, column) => [name, values[column]])))}`,
    foot: "\n]\n",
  },
} satisfies Record<string, Layout>;

async function print(text: string): Promise<void> {
  if (!process.stdout.write(text)) await once(process.stdout, "drain");
}

export const analyzeCommand: Command = {
  usage: "analyze IN [--features A,B] [--detector NAME] [--format csv|json] [--live]",
  help: `Prints features of a WAV file (${DEFAULT_FEATURES} unless told), a row about every 2.7 ms. The time is the moment
that a row describes, or with --live the moment at which the engine knew it.`,

  async run(args) {
    const [[input], options] = readArguments(args, ["IN"], {
      features: { type: "string" },
      detector: { type: "string" },
      format: { type: "string" },
      live: { type: "boolean" },
    });
    const layout: Layout = LAYOUTS[oneOf("format", options.format ?? "csv", ["csv", "json"])];
    const features = [...new Set((options.features ?? DEFAULT_FEATURES).trim().split(/\s*,\s*/))] as FeatureId[];
    const detector = options.detector as AnalyzeOptions["detector"];
    const table = await analyze(await readSound(input), features, { detector, live: options.live });

    const names = ["time", ...features];
    let text = layout.head(names);
    for (const [index, time] of table.time.entries()) {
      const values = features.map((name) => Number(table[name][index]?.toPrecision(7)));
      text += layout.row(names, [Number(time.toFixed(6)), ...values], index);
      if (index % ROWS_PER_WRITE > 0) continue;
      await print(text);
      text = "";
    }
    await print(text + layout.foot);
  },
};
