import { chmodSync, copyFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildElements } from "./build-elements.mjs";
import { buildSite } from "./build-site.mjs";
import { compile } from "./cmake.mjs";
import { generate } from "./generate.mjs";
import { inRoot, run } from "./run.mjs";
import { schemaOf } from "./schema.mjs";
import { installPackages, installTools, TOOLS } from "./setup.mjs";

export const BUILD_TOOLS = [TOOLS.cmake, TOOLS.make, TOOLS.emscripten];

/** What editors and plug-in hosts read as JSON. */
async function writeDescriptions() {
  /** @param {string} path */
  const built = (path) => import(new URL(`../dist/${path}`, import.meta.url).href);
  const { catalog, LIMITS } = await built("index.js");
  writeFileSync(inRoot("dist", "patch.schema.json"), JSON.stringify(schemaOf(catalog, LIMITS)));
  writeFileSync(
    inRoot("dist", "wam", "descriptor.json"),
    JSON.stringify((await built("wam/descriptor.js")).DESCRIPTOR),
  );
}

/** Leaves the library and the command in dist/, and the page in dist/site/. */
export async function build({ hasPackages = false } = {}) {
  installTools(BUILD_TOOLS);
  if (!hasPackages) installPackages();
  console.log("Building…");
  const wasm = join(compile("wasm", "descant_wasm"), "descant.wasm");
  generate(wasm);

  rmSync(inRoot("dist"), { recursive: true, force: true });
  run("tsc", ["-p", "tsconfig.build.json"]);
  copyFileSync(wasm, inRoot("dist", "wasm", "descant.wasm"));
  chmodSync(inRoot("dist", "cli", "main.js"), 0o755);

  await writeDescriptions();

  const vite = await import("vite");
  // Each is one file with no imports, so that a bundler can treat it as an asset.
  for (const folder of ["worklet", "wam"]) {
    await vite.build({
      configFile: false,
      logLevel: "warn",
      build: {
        lib: { entry: inRoot(folder, "processor.ts"), formats: ["es"], fileName: () => "processor.js" },
        outDir: inRoot("dist", folder),
        emptyOutDir: false,
      },
    });
  }
  await buildSite();
  await buildElements();
}
