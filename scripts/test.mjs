import { availableParallelism } from "node:os";
import { BUILD_TOOLS, build } from "./build-steps.mjs";
import { filesIn, LINT_TOOLS, lint } from "./checks.mjs";
import { compile } from "./cmake.mjs";
import { run } from "./run.mjs";
import { ENGINE_TOOLS, installTools, TOOLS } from "./setup.mjs";

installTools([...BUILD_TOOLS, ...LINT_TOOLS, TOOLS.chromium, TOOLS.firefox, TOOLS.ffmpeg, TOOLS.git, ...ENGINE_TOOLS]);
await build();
await lint();

for (const name of /** @type {const} */ (["native", "wasm"])) {
  console.log(`Testing the C core: ${name}…`);
  const options = ["--output-on-failure", "--no-tests=error", "--parallel", String(availableParallelism())];
  run("ctest", ["--test-dir", compile(name), ...options]);
}

const nodeTest = ["--test", "--test-reporter=spec"];
run(process.execPath, [...nodeTest, ...filesIn(["tests/node"], /\.test\.mjs$/)]);
// One at a time: live audio needs the processor to itself.
run(process.execPath, [
  ...nodeTest,
  "--test-concurrency=1",
  ...filesIn(["tests/browser", "tests/package"], /\.test\.mjs$/),
]);
