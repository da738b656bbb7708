// npm runs this before it packs, and when the package is installed from git. By then it has installed the tools' packages.
import { existsSync } from "node:fs";
import { build } from "./build-steps.mjs";
import { inRoot } from "./run.mjs";

// npm 10 also runs it at every `npx descant` in the checkout, which wants the build that is there.
const runsBuiltCommand = process.env.npm_command === "exec" && existsSync(inRoot("dist", "cli", "main.js"));
if (!runsBuiltCommand) await build({ hasPackages: true });
