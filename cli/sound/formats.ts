/** Tells a sound file's format by its first bytes. */
import { checkChannelCount, checkSampleRate } from "../../wasm/sound.ts";
import { readAiff } from "./aiff.ts";
import type { Bytes } from "./bytes.ts";
import { readFlac, readMp3, readOggFlac, readOpus, readVorbis } from "./compressed.ts";
import { mp3Start } from "./mp3-start.ts";
import { CONVERT, type Reader } from "./stream.ts";
import { readWav } from "./wav.ts";

/** A reader, or the name of what has none. */
const FORMATS: [RegExp, Reader | string][] = [
  [/^(RIFF|RIFX|RF64|BW64)....WAVE/s, readWav],
  [/^FORM....AIF[FC]/s, readAiff],
  [/^fLaC/, readFlac],
  [/^OggS.{25}FLAC/s, readOggFlac],
  [/^OggS.{25}vorbis/s, readVorbis],
  [/^OggS.{24}OpusHead/s, readOpus],
  [/^ÿ[âãò-÷ú-ý]/, readMp3],
  [/^OggS.{24}Speex/s, "an Ogg Speex file"],
  [/^OggS/, "an Ogg file that is cut off, or holds video"],
  [/^ÿ[ðñøù]/, "an AAC file"],
  [/^....ftyp/s, "an MP4 or M4A file"],
  [/^.Eß£/s, "a WebM or Matroska file"],
  [/^caff/, "a CAF file"],
  [/^riff/, "a Wave64 file"],
  [/^\.snd/, "an AU file"],
  [/^0&²u/, "a WMA file"],
  [/^wvpk/, "a WavPack file"],
  [/^MAC /, "a Monkey's Audio file"],
  [/^#!AMR/, "an AMR file"],
  [/^RIFF....AVI /s, "an AVI file"],
];

/** ID3 tags, which may hold pictures, and the zeros that some taggers leave after them. */
async function skipTags(bytes: Bytes): Promise<void> {
  for (
    let tag = await bytes.peek(10);
    tag.length === 10 && tag.toString("latin1", 0, 3) === "ID3";
    tag = await bytes.peek(10)
  ) {
    const hasFooter = tag.readUInt8(5) & 0x10;
    await bytes.skip(tag.subarray(6).reduce((size, byte) => 128 * size + (byte & 127), 0) + (hasFooter ? 20 : 10));
    await bytes.skip(Math.max((await bytes.peek(1 << 16)).findIndex(Boolean), 0));
  }
}

async function seekMp3(bytes: Bytes): Promise<Reader | undefined> {
  const start = mp3Start(await bytes.peek(1 << 14));
  if (start < 0) return undefined;
  await bytes.skip(start);
  return readMp3;
}

export const readAnyFormat: Reader = async (bytes, warn) => {
  await skipTags(bytes);
  const head = (await bytes.peek(40)).toString("latin1");
  if (head === "") throw new Error(bytes.position > 0 ? "it is cut off in its tags" : "the file is empty");
  if (head.startsWith("MThd"))
    throw new Error("it is a MIDI file, which holds notes and no sound; give it with --midi");
  const reader = FORMATS.find(([signature]) => signature.test(head))?.[1] ?? (await seekMp3(bytes));
  if (typeof reader !== "function") {
    throw new Error(`it is ${reader ? `${reader}, not` : "not"} a WAV, AIFF, FLAC, MP3 or Ogg file; ${CONVERT}`);
  }
  const stream = await reader(bytes, warn);
  checkSampleRate(stream.sampleRate);
  checkChannelCount(stream.channelCount);
  return stream;
};
