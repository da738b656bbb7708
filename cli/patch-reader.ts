import { readPatch } from "../wasm/check-patch.ts";
import { messageOf } from "../wasm/errors.ts";
import type { CheckedPatch } from "../wasm/patch.ts";
import { readAs } from "./files.ts";

/** UTF-8 or UTF-16, with or without a byte-order mark. JSON starts with an ASCII character, which gives UTF-16 away. */
function decodeText(bytes: Buffer): string {
  if (bytes[0] === 0xff || bytes[1] === 0) return new TextDecoder("utf-16le").decode(bytes);
  if (bytes[0] === 0xfe || bytes[0] === 0) return new TextDecoder("utf-16be").decode(bytes);
  return new TextDecoder().decode(bytes);
}

function parseJson(text: string): unknown {
  if (text.trim() === "") throw new Error("the file is empty");
  try {
    return JSON.parse(text);
  } catch (cause) {
    const [problem = "", position] = messageOf(cause)
      .replace(/\s+/g, " ")
      .split(/ in JSON at position | at position /);
    const line = position && text.slice(0, Number.parseInt(position, 10)).split(/\r\n|\r|\n/).length;
    throw new Error(`${line ? `line ${line}: ` : ""}not valid JSON: ${problem.replace(" is not valid JSON", "")}`, {
      cause,
    });
  }
}

export function readPatchFile(file: string): Promise<CheckedPatch> {
  return readAs(file, (bytes) => readPatch(parseJson(decodeText(bytes))));
}
