import type { Sound } from "../wasm/sound.ts";

export const BIT_DEPTHS = ["16", "24", "32f"] as const;
export type BitDepth = (typeof BIT_DEPTHS)[number];

const [PCM, FLOAT, EXTENSIBLE] = [1, 3, 0xfffe];
const FORMAT_GUID_END = "000000001000800000aa00389b71";

function header(sound: Sound, frames: number, sampleBytes: number, isFloat: boolean): Buffer {
  const frameBytes = sound.channels.length * sampleBytes;
  const dataBytes = frames * frameBytes;
  const extensible = sound.channels.length > 2;
  const format = isFloat ? FLOAT : PCM;
  // A float file's format chunk is two bytes longer, and is followed by a chunk with the frame count.
  const formatBytes = extensible ? 40 : isFloat ? 18 : 16;
  const bytes = Buffer.alloc(28 + formatBytes + (isFloat ? 12 : 0));
  if (bytes.length + dataBytes >= 2 ** 32)
    throw new RangeError("the result is too long for a WAV file, which holds 4 GB");
  bytes.write("RIFF", 0);
  bytes.writeUInt32LE(bytes.length - 8 + dataBytes + (dataBytes % 2), 4);
  bytes.write("WAVEfmt ", 8);
  bytes.writeUInt32LE(formatBytes, 16);
  bytes.writeUInt16LE(extensible ? EXTENSIBLE : format, 20);
  bytes.writeUInt16LE(sound.channels.length, 22);
  bytes.writeUInt32LE(sound.sampleRate, 24);
  bytes.writeUInt32LE(sound.sampleRate * frameBytes, 28);
  bytes.writeUInt16LE(frameBytes, 32);
  bytes.writeUInt16LE(8 * sampleBytes, 34);
  if (extensible) {
    bytes.writeUInt16LE(22, 36);
    bytes.writeUInt16LE(8 * sampleBytes, 38);
    // The mask of loudspeakers stays 0: a ring is none of the cinema layouts.
    bytes.writeUInt16LE(format, 44);
    bytes.write(FORMAT_GUID_END, 46, "hex");
  }
  if (isFloat) {
    bytes.write("fact", 20 + formatBytes);
    bytes.writeUInt32LE(4, 24 + formatBytes);
    bytes.writeUInt32LE(frames, 28 + formatBytes);
  }
  bytes.write("data", bytes.length - 8);
  bytes.writeUInt32LE(dataBytes, bytes.length - 4);
  return bytes;
}

export function encodeWav(sound: Sound, bits: BitDepth): Buffer {
  const frames = sound.channels[0]?.length ?? 0;
  const sampleBytes = Number.parseInt(bits, 10) / 8;
  const frameBytes = sound.channels.length * sampleBytes;
  const head = header(sound, frames, sampleBytes, bits === "32f");
  const bytes = Buffer.alloc(head.length + 2 * Math.ceil((frames * frameBytes) / 2));
  head.copy(bytes);
  const fullScale = 2 ** (8 * sampleBytes - 1);
  for (const [channel, samples] of sound.channels.entries()) {
    for (let i = 0, at = head.length + channel * sampleBytes; i < frames; i++, at += frameBytes) {
      const sample = samples[i] ?? 0;
      if (bits === "32f") bytes.writeFloatLE(sample, at);
      else
        bytes.writeIntLE(
          Math.max(-fullScale, Math.min(fullScale - 1, Math.round(sample * fullScale))),
          at,
          sampleBytes,
        );
    }
  }
  return bytes;
}
