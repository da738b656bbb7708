// Writes wasm/generated/ from the compiled module's catalog and from presets/.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { inRoot } from "./run.mjs";

/** @import { Catalog, ParamInfo } from "../wasm/catalog-types.ts" */

/**
 * @param {string} wasmFile
 * @returns {Catalog}
 */
export function readCatalog(wasmFile) {
  const module = new WebAssembly.Module(readFileSync(wasmFile));
  const unused = new Proxy({}, { get: () => () => 0 });
  const { exports } = new WebAssembly.Instance(module, new Proxy({}, { get: () => unused }));
  const wasm =
    /** @type {{ memory: WebAssembly.Memory, malloc(size: number): number, catalog_json(at: number, size: number): number }} */ (
      exports
    );
  const size = wasm.catalog_json(0, 0);
  const text = wasm.malloc(size);
  wasm.catalog_json(text, size);
  return JSON.parse(Buffer.from(wasm.memory.buffer, text, size).toString());
}

/** @param {readonly string[]} names */
const union = (names) => [...new Set(names)].map((name) => JSON.stringify(name)).join(" | ");

/** @param {ParamInfo} param */
function typeOf(param) {
  if (!("choices" in param)) return param.integer && param.max === 1 ? "number | boolean" : "number";
  const flats = param.options.flatMap(({ label }) => label.match(/[A-G]♭/)?.[0].replace("♭", "b") ?? []);
  return union([...param.choices, ...flats]);
}

/** @param {readonly ParamInfo[]} params */
function fields(params) {
  return params.map((param) => `  /** ${param.help} */\n  ${JSON.stringify(param.id)}?: ${typeOf(param)};\n`).join("");
}

/** @param {string} wasmFile */
export function generate(wasmFile) {
  const catalog = readCatalog(wasmFile);
  const presets = Object.fromEntries(
    readdirSync(inRoot("presets"))
      .filter((file) => file.endsWith(".json"))
      .sort()
      .map((file) => [basename(file, ".json"), JSON.parse(readFileSync(inRoot("presets", file), "utf8"))]),
  );
  const files = {
    "catalog.ts": `import type { Catalog } from "../catalog-types.ts";

export const catalog: Catalog = ${JSON.stringify(catalog)};`,
    "presets.ts": `import type { Patch } from "../patch.ts";
import type { PresetName } from "./names.ts";

export const presets: Readonly<Record<PresetName, Patch>> = ${JSON.stringify(presets)};`,
    "version.ts": `export const VERSION = "${JSON.parse(readFileSync(inRoot("package.json"), "utf8")).version}";`,
    "names.ts": `export type FeatureId = ${union(catalog.features.map(({ id }) => id))};

export type VectorFeatureId = ${union(catalog.features.filter(({ size }) => size).map(({ id }) => id))};

export type WarpType = ${union(catalog.warps.map(({ id }) => id))};

export type TransformType = ${union(catalog.transforms.map(({ id }) => id))};

export type PresetName = ${union(Object.keys(presets))};

export interface AnalysisSettings {\n${fields(catalog.analysis)}}

export interface EffectParams {\n${catalog.effects.map(({ id, params }) => `${id}: {\n${fields(params)}};\n`).join("")}}`,
  };
  mkdirSync(inRoot("wasm", "generated"), { recursive: true });
  for (const [name, text] of Object.entries(files)) {
    writeFileSync(inRoot("wasm", "generated", name), `// Written by scripts/generate.mjs.\n${text}\n`);
  }
}
