import { BUILD_TOOLS, build } from "./build-steps.mjs";
import { format, LINT_TOOLS, lint } from "./checks.mjs";
import { installPackages, installTools } from "./setup.mjs";

installTools([...BUILD_TOOLS, ...LINT_TOOLS]);
installPackages();
if (process.argv.includes("--write")) {
  format();
} else {
  await build();
  await lint();
}
