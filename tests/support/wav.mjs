import assert from "node:assert/strict";
import { bytesOf } from "../../dist/cli/sound/bytes.js";
import { readAnyFormat } from "../../dist/cli/sound/formats.js";
import { gather } from "../../dist/cli/sound/open.js";

/** As the command reads a file. */
export const decode = async (bytes, warn = assert.fail) => gather(await readAnyFormat(bytesOf(bytes), warn));

/** A WAV that Descant wrote, read without its own reader, and with its lengths checked. */
export function writtenWav(bytes) {
  const [count, sampleRate, size] = [bytes.readUInt16LE(22), bytes.readUInt32LE(24), bytes.readUInt16LE(34) / 8];
  const start = bytes.indexOf("data", 36) + 8;
  const length = bytes.readUInt32LE(start - 4);
  assert.deepEqual([bytes.readUInt32LE(4) + 8, start + length + (length % 2)], [bytes.length, bytes.length]);
  const sample = (at) => (size === 4 ? bytes.readFloatLE(at) : bytes.readIntLE(at, size) / 2 ** (8 * size - 1));
  const channel = (_, index) =>
    Float32Array.from({ length: length / size / count }, (_, frame) => sample(start + (frame * count + index) * size));
  return { sampleRate, channels: Array.from({ length: count }, channel) };
}
