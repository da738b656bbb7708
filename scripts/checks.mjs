import { execFile } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { configure } from "./cmake.mjs";
import { checkDerived, writeDerived } from "./derived.mjs";
import { LAYERED_FOLDERS, wrongImports } from "./layers.mjs";
import { inRoot, ROOT, run, stop } from "./run.mjs";
import { pathOf, TOOLS } from "./setup.mjs";

export const LINT_TOOLS = [TOOLS.cc, TOOLS.clangFormat, TOOLS.clangTidy];

/**
 * @param {string[]} folders
 * @param {RegExp} pattern
 */
export function filesIn(folders, pattern) {
  return folders.flatMap((folder) =>
    readdirSync(inRoot(folder), { recursive: true, encoding: "utf8" })
      .filter((file) => pattern.test(file))
      .sort()
      .map((file) => join(folder, file)),
  );
}

const cFiles = () => filesIn(["dsp", "wasm", "scripts", "tests", "examples"], /\.[ch]$/);

function checkLayers() {
  const files = ["index.ts", ...filesIn(LAYERED_FOLDERS, /\.([ch]|ts|m?js)$/)];
  const problems = files.flatMap((file) => wrongImports(file, readFileSync(inRoot(file), "utf8")));
  if (problems.length > 0) stop(problems.join("\n"));
}

async function tidy() {
  const folder = configure("native");
  const waiting = cFiles().filter((file) => file.endsWith(".c"));
  let failed = false;
  const work = async () => {
    for (let file = waiting.pop(); file; file = waiting.pop()) {
      await promisify(execFile)(pathOf(TOOLS.clangTidy), ["-p", folder, "--quiet", file], { cwd: ROOT }).catch(
        (error) => {
          console.error(error.stdout || error.message);
          failed = true;
        },
      );
    }
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));
  if (failed) stop("clang-tidy failed");
}

export async function format() {
  await writeDerived();
  run(pathOf(TOOLS.clangFormat), ["-i", ...cFiles()]);
  run("biome", ["check", "--write"]);
}

export async function lint() {
  console.log("Checking layers, format, lint and types…");
  checkLayers();
  run(pathOf(TOOLS.clangFormat), ["--dry-run", "--Werror", ...cFiles()]);
  run("biome", ["ci", "--error-on-warnings"]);
  run("tsc", ["-p", "tsconfig.json"]);
  await checkDerived();
  await tidy();
}
