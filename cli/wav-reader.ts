import { checkSound, type Sound } from "../wasm/sound.ts";
import { warn } from "./command.ts";
import { readAs } from "./files.ts";

const PCM = 1;
const FLOAT = 3;
const EXTENSIBLE = 0xfffe;
/** What programs that write to a pipe put down as the length starts about here. */
const UNKNOWN_LENGTH = 0x7fff0000;
const CONVERT = "convert it with: ffmpeg -i FILE out.wav";

const OTHER_FORMATS: [RegExp, string][] = [
  [/^FORM/, "an AIFF"],
  [/^fLaC/, "a FLAC"],
  [/^OggS/, "an Ogg"],
  [/^(ID3|ÿ[òóúû])/, "an MP3"],
  [/^....ftyp/s, "an MP4"],
];

interface Format {
  encoding: number;
  channels: number;
  sampleRate: number;
  sampleBytes: number;
}

function readFormat(view: DataView, little: boolean): Format {
  if (view.byteLength < 16) throw new Error("its format chunk is cut off");
  const tag = view.getUint16(0, little);
  const channels = view.getUint16(2, little);
  const sampleBytes = view.getUint16(12, little) / channels;
  const encoding = tag === EXTENSIBLE && view.byteLength >= 28 ? view.getUint32(24, little) : tag;
  if (encoding !== PCM && encoding !== FLOAT)
    throw new Error(`it is a compressed WAV (format ${encoding}); ${CONVERT}`);
  const sizes = encoding === PCM ? [1, 2, 3, 4] : [4, 8];
  if (!sizes.includes(sampleBytes) || view.getUint16(14, little) > 8 * sampleBytes) {
    throw new Error("its header is damaged: the sample size and the channel count do not fit together");
  }
  return { encoding, channels, sampleRate: view.getUint32(4, little), sampleBytes };
}

function sampleReader(view: DataView, { encoding, sampleBytes }: Format, little: boolean): (at: number) => number {
  if (encoding === FLOAT)
    return sampleBytes === 4 ? (at) => view.getFloat32(at, little) : (at) => view.getFloat64(at, little);
  if (sampleBytes === 1) return (at) => (view.getUint8(at) - 128) / 128;
  if (sampleBytes === 2) return (at) => view.getInt16(at, little) / 2 ** 15;
  if (sampleBytes === 4) return (at) => view.getInt32(at, little) / 2 ** 31;
  return (at) => (view.getInt16(little ? at + 1 : at, little) * 256 + view.getUint8(little ? at : at + 2)) / 2 ** 23;
}

function readSamples(view: DataView, format: Format, little: boolean): Sound {
  const frameBytes = format.channels * format.sampleBytes;
  const read = sampleReader(view, format, little);
  const channels = Array.from({ length: format.channels }, (_, channel) => {
    const samples = new Float32Array(Math.floor(view.byteLength / frameBytes));
    for (let i = 0; i < samples.length; i++) samples[i] = read(i * frameBytes + channel * format.sampleBytes);
    return samples;
  });
  return { sampleRate: format.sampleRate, channels };
}

/** `cutOff` is called if the file ends before its header says it does. */
export function decodeWav(bytes: Buffer, cutOff: () => void): Sound {
  const text = (at: number, length: number) => bytes.toString("latin1", at, at + length);
  if (!/^(RIFF|RIFX|RF64)....WAVE$/s.test(text(0, 12))) {
    if (bytes.length === 0) throw new Error("the file is empty");
    const other = OTHER_FORMATS.find(([signature]) => signature.test(text(0, 12)));
    throw new Error(`${other ? `it is ${other[1]} file, not` : "it is not"} a WAV file; ${CONVERT}`);
  }
  const little = text(0, 4) !== "RIFX";
  let format: Format | undefined;
  let longLength: number | undefined;
  for (let at = 12; at + 8 <= bytes.length; ) {
    const id = text(at, 4);
    const stated = little ? bytes.readUInt32LE(at + 4) : bytes.readUInt32BE(at + 4);
    const left = bytes.length - at - 8;
    const body = (length: number) => new DataView(bytes.buffer, bytes.byteOffset + at + 8, Math.min(length, left));
    if (id === "fmt ") format = readFormat(body(stated), little);
    if (id === "ds64" && body(stated).byteLength >= 16) longLength = Number(body(stated).getBigUint64(8, true));
    if (id === "data" && format) {
      // A recorder that never finished its header leaves 0 there, with the sound after it.
      const unfinished = stated === 0 && !/^[ -~]{4}$/.test(text(at + 8, 4));
      const length = longLength || (stated >= UNKNOWN_LENGTH || unfinished ? left : stated);
      if (length > left) cutOff();
      return readSamples(body(length), format, little);
    }
    at += 8 + stated + (stated % 2);
  }
  throw new Error(`it is cut off or damaged: there is no ${format ? "sound" : "format chunk"} in it`);
}

export function readSound(file: string): Promise<Sound> {
  return readAs(file, (bytes) => {
    const sound = decodeWav(bytes, () => warn(`${file} is cut off; using what is there`));
    if (checkSound("file", sound) === 0) warn(`${file} holds no sound`);
    return sound;
  });
}
