import { readPatch } from "../wasm/check-patch.ts";
import type { CheckedPatch } from "../wasm/patch.ts";
import { parseJson } from "../wasm/text.ts";
import { readAs } from "./files.ts";

export function readPatchFile(file: string): Promise<CheckedPatch> {
  return readAs(file, (bytes) => readPatch(parseJson(bytes)));
}
