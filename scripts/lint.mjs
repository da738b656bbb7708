import { BUILD_TOOLS, build } from "./build-steps.mjs";
import { format, LINT_TOOLS, lint } from "./checks.mjs";
import { installTools } from "./setup.mjs";

installTools([...BUILD_TOOLS, ...LINT_TOOLS]);
await build();
await (process.argv.includes("--write") ? format() : lint());
