// Which folder may use which. docs/architecture.md says what each holds.
import { posix } from "node:path";

const CORE = "include base music spectral pitch model features shift mapping effects offline engine"
  .split(" ")
  .map((name) => `dsp/${name}`);

/** What each may import besides itself. `index.ts` is the package's public face, which is all that the page sees. */
const MAY_IMPORT = new Map([
  ...CORE.map((layer, index) => /** @type {[string, string[]]} */ ([layer, CORE.slice(0, index)])),
  ["wasm", ["dsp/include"]],
  ["worklet", ["wasm"]],
  ["index.ts", ["wasm", "worklet"]],
  ["wam", ["wasm", "worklet"]],
  ["cli", ["wasm"]],
  ["web", ["index.ts"]],
  ["examples", ["dsp/include", "index.ts"]],
]);

export const LAYERED_FOLDERS = ["dsp", "wasm", "worklet", "wam", "cli", "web", "examples"];

const INCLUDE = /^[ \t]*#[ \t]*include\s*(?:"([^"]+)"|<((?:descant|[a-z]+\/[\w/]+)\.h)>)/gm;
/** A worker's source is named by its URL. */
const IMPORT = /\b(?:from|import|import\s*\()\s*["']([^"'\n]+)["']|\bnew URL\(\s*["']([^"'\n]+\.ts)["']/g;

/** @param {string} path */
const layerOf = (path) => path.split("/", path.startsWith("dsp/") ? 2 : 1).join("/");

/**
 * From the project's root; undefined for another package, or a system header.
 * @param {string} file
 * @param {string} name
 */
function targetOf(file, name) {
  if (name.startsWith(".")) return posix.join(posix.dirname(file), name);
  if (name === "descant.h") return "dsp/include/descant.h";
  if (/^descant(\/|$)/.test(name)) return "index.ts";
  return name.endsWith(".h") && MAY_IMPORT.has(layerOf(`dsp/${name}`)) ? `dsp/${name}` : undefined;
}

/**
 * A line for each import in the file that points the wrong way.
 * @param {string} file From the project's root.
 * @param {string} text
 */
export function wrongImports(file, text) {
  const layer = layerOf(file);
  const allowed = MAY_IMPORT.get(layer);
  if (!allowed) return [`${file}: ${layer} has no place among the layers in scripts/layers.mjs`];
  return [...text.matchAll(/\.[ch]$/.test(file) ? INCLUDE : IMPORT)].flatMap((match) => {
    const name = match[1] ?? match[2] ?? "";
    const target = targetOf(file, name);
    if (!target || [layer, ...allowed].includes(layerOf(target))) return [];
    const line = text.slice(0, match.index).split("\n").length;
    return [`${file}:${line}: ${layer} may not import from ${layerOf(target)} ("${name}")`];
  });
}
