/** FLAC, MP3 and Ogg, through decoders that are loaded only when they are needed. */
import type { Bytes } from "./bytes.ts";
import { flacFrames } from "./flac-frames.ts";
import { endsStream, oggPages } from "./ogg-pages.ts";
import { CONVERT, CUT_OFF, DAMAGED, type Reader } from "./stream.ts";

interface Decoded {
  channelData: Float32Array[];
  samplesDecoded: number;
  sampleRate: number;
  errors: unknown[];
}

interface Decoder {
  ready: Promise<void>;
  decode(bytes: Uint8Array): Decoded | Promise<Decoded>;
  flush?(): Promise<Decoded>;
  free(): void;
}

interface Promised {
  /** What the header says, where it does. */
  frames?: number;
  channelCount?: number;
}

interface Codec {
  name: string;
  create(): Promise<Decoder>;
  /** What the decoder is fed. */
  pieces(bytes: Bytes, notice: (problem: string) => void): AsyncIterable<Buffer>;
  promised?(head: Buffer): Promised;
}

async function* decodeAll(
  bytes: Bytes,
  codec: Codec,
  { frames = 0 }: Promised,
  warn: (problem: string) => void,
): AsyncGenerator<Decoded> {
  const decoder = await codec.create();
  await decoder.ready;
  let problem: string | undefined;
  const notice = (found: string): void => {
    problem ??= found;
  };
  let [made, errors] = [0, 0];
  const counted = (decoded: Decoded): Decoded => {
    made += decoded.samplesDecoded;
    errors += decoded.errors.length;
    return decoded;
  };
  try {
    for await (const piece of codec.pieces(bytes, notice)) {
      yield counted(await quietly(() => decoder.decode(piece)));
      // Another stream may be chained on.
      if (decoder.flush && endsStream(piece)) yield counted(await quietly(decoder.flush.bind(decoder)));
    }
    if (decoder.flush && problem) yield counted(await quietly(decoder.flush.bind(decoder)));
  } catch (cause) {
    if (made === 0) throw new Error(`it is ${codec.name} that cannot be decoded; ${CONVERT}`, { cause });
    errors++;
  } finally {
    decoder.free();
  }
  if (made < frames) notice(CUT_OFF);
  if (errors > 0) notice(DAMAGED);
  if (made > 0 && problem) warn(problem);
}

/** The decoders print every fault that they meet, where one warning says enough. */
async function quietly<Result>(work: () => Result | Promise<Result>): Promise<Result> {
  const { error, warn } = console;
  console.error = console.warn = () => {};
  try {
    return await work();
  } finally {
    Object.assign(console, { error, warn });
  }
}

const readerFor =
  (codec: Codec): Reader =>
  async (bytes, warn) => {
    const promised = codec.promised?.(await bytes.peek(64)) ?? {};
    const rest = decodeAll(bytes, codec, promised, warn);
    let first = await rest.next();
    while (!first.done && first.value.samplesDecoded === 0) first = await rest.next();
    if (first.done) throw new Error(`it is ${codec.name} that is cut off, damaged or of a rare kind; ${CONVERT}`);
    const opening: Decoded = first.value;
    const { sampleRate, channelData } = opening;
    const channelCount = Math.min(promised.channelCount ?? Infinity, channelData.length);
    async function* chunks(): AsyncGenerator<Float32Array[]> {
      yield channelData.slice(0, channelCount);
      for await (const next of rest) {
        if (next.samplesDecoded === 0) continue;
        if (next.sampleRate !== sampleRate || next.channelData.length !== channelData.length) {
          throw new Error(`its sample rate or its channels change midway; ${CONVERT}`);
        }
        yield next.channelData.slice(0, channelCount);
      }
    }
    return { sampleRate, channelCount, chunks: chunks() };
  };

const createFlac = async () => new (await import("@wasm-audio-decoders/flac")).FLACDecoder();

export const readOggFlac = readerFor({ name: "an Ogg FLAC file", create: createFlac, pieces: oggPages });

export const readFlac = readerFor({
  name: "a FLAC file",
  async create() {
    const decoder = await createFlac();
    return { ready: decoder.ready, decode: (frame) => decoder.decodeFrames([frame]), free: () => decoder.free() };
  },
  pieces: flacFrames,
  promised: (head) => (head.length >= 26 ? { frames: head.readUIntBE(21, 5) % 2 ** 36 } : {}),
});

export const readVorbis = readerFor({
  name: "an Ogg Vorbis file",
  create: async () => new (await import("@wasm-audio-decoders/ogg-vorbis")).OggVorbisDecoder(),
  pieces: oggPages,
});

export const readOpus = readerFor({
  name: "an Ogg Opus file",
  create: async () => new (await import("ogg-opus-decoder")).OggOpusDecoder(),
  pieces: oggPages,
});

/** The encoder's delay and padding, which are left out of the sound, come to less than this many MP3 frames. */
const MP3_PADDING = 3;

export const readMp3 = readerFor({
  name: "an MP3 file",
  create: async () => new (await import("mpg123-decoder")).MPEGDecoder(),
  pieces: (bytes) => bytes.pieces(Infinity, 1 << 14),
  promised(head) {
    const tag = Math.max(head.indexOf("Xing"), head.indexOf("Info"));
    const counted = tag >= 0 && tag + 12 <= head.length && head.readUInt32BE(tag + 4) & 1;
    const isMpeg1 = ((head[1] ?? 0) & 0x18) === 0x18;
    return {
      // The decoder gives a mono file twice.
      channelCount: (head[3] ?? 0) >> 6 === 3 ? 1 : 2,
      frames: counted ? (head.readUInt32BE(tag + 8) - MP3_PADDING) * (isMpeg1 ? 1152 : 576) : 0,
    };
  },
});
