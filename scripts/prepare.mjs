// npm runs this before it packs, and when the package is installed from git. By then it has installed the tools' packages.
import { build } from "./build-steps.mjs";

await build({ hasPackages: true });
