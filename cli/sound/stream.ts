/** A sound that is read a little at a time. */
import type { Bytes } from "./bytes.ts";

export interface SoundStream {
  sampleRate: number;
  channelCount: number;
  chunks: AsyncIterable<Float32Array[]>;
}

/** `warn` is told if the file is cut off or damaged, when there is sound all the same. */
export type Reader = (bytes: Bytes, warn: (problem: string) => void) => Promise<SoundStream>;

export const CUT_OFF = "is cut off; using what is there";
export const DAMAGED = "is damaged; using what could be decoded";
export const CONVERT = "convert it with: ffmpeg -i FILE out.wav";
