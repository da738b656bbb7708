import type { Sound } from "./sound.ts";

export const BIT_DEPTHS = ["16", "24", "32f"] as const;
export type BitDepth = (typeof BIT_DEPTHS)[number];

const [PCM, FLOAT, EXTENSIBLE] = [1, 3, 0xfffe];
const FORMAT_GUID_END = [0, 0, 0, 0, 0x10, 0, 0x80, 0, 0, 0xaa, 0, 0x38, 0x9b, 0x71];

const ascii = (text: string): Uint8Array => new TextEncoder().encode(text);

function header(sound: Sound, frames: number, sampleBytes: number, isFloat: boolean): Uint8Array {
  const frameBytes = sound.channels.length * sampleBytes;
  const dataBytes = frames * frameBytes;
  const extensible = sound.channels.length > 2;
  const format = isFloat ? FLOAT : PCM;
  // A float file's format chunk is two bytes longer, and is followed by a chunk with the frame count.
  const formatBytes = extensible ? 40 : isFloat ? 18 : 16;
  const bytes = new Uint8Array(28 + formatBytes + (isFloat ? 12 : 0));
  const view = new DataView(bytes.buffer);
  if (bytes.length + dataBytes >= 2 ** 32)
    throw new RangeError("the result is too long for a WAV file, which holds 4 GB");
  bytes.set(ascii("RIFF"), 0);
  view.setUint32(4, bytes.length - 8 + dataBytes + (dataBytes % 2), true);
  bytes.set(ascii("WAVEfmt "), 8);
  view.setUint32(16, formatBytes, true);
  view.setUint16(20, extensible ? EXTENSIBLE : format, true);
  view.setUint16(22, sound.channels.length, true);
  view.setUint32(24, sound.sampleRate, true);
  view.setUint32(28, sound.sampleRate * frameBytes, true);
  view.setUint16(32, frameBytes, true);
  view.setUint16(34, 8 * sampleBytes, true);
  if (extensible) {
    view.setUint16(36, 22, true);
    view.setUint16(38, 8 * sampleBytes, true);
    // The mask of loudspeakers stays 0: a ring is none of the cinema layouts.
    view.setUint16(44, format, true);
    bytes.set(FORMAT_GUID_END, 46);
  }
  if (isFloat) {
    bytes.set(ascii("fact"), 20 + formatBytes);
    view.setUint32(24 + formatBytes, 4, true);
    view.setUint32(28 + formatBytes, frames, true);
  }
  bytes.set(ascii("data"), bytes.length - 8);
  view.setUint32(bytes.length - 4, dataBytes, true);
  return bytes;
}

/** The bytes of a WAV file. Whole-number samples are rounded, and clipped at full scale. */
export function encodeWav(sound: Sound, bits: BitDepth): Uint8Array<ArrayBuffer> {
  const frames = sound.channels[0]?.length ?? 0;
  const sampleBytes = Number.parseInt(bits, 10) / 8;
  const frameBytes = sound.channels.length * sampleBytes;
  const head = header(sound, frames, sampleBytes, bits === "32f");
  const bytes = new Uint8Array(head.length + 2 * Math.ceil((frames * frameBytes) / 2));
  const view = new DataView(bytes.buffer);
  bytes.set(head);
  const fullScale = 2 ** (8 * sampleBytes - 1);
  const writeFloat = (at: number, sample: number): void => view.setFloat32(at, sample, true);
  const writeWhole = (at: number, sample: number): void => {
    const whole = Math.max(-fullScale, Math.min(fullScale - 1, Math.round(sample * fullScale)));
    for (let byte = 0; byte < sampleBytes; byte++) bytes[at + byte] = whole >> (8 * byte);
  };
  const write = bits === "32f" ? writeFloat : writeWhole;
  for (const [channel, samples] of sound.channels.entries()) {
    for (let i = 0, at = head.length + channel * sampleBytes; i < frames; i++, at += frameBytes)
      write(at, samples[i] ?? 0);
  }
  return bytes;
}
