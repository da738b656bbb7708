/** The list of chunks that WAV and AIFF share: a layout, and the sound, in either order among any others. */
import { type Bytes, bytesOf } from "./bytes.ts";
import { type Layout, pcmStream } from "./pcm.ts";
import type { SoundStream } from "./stream.ts";

export interface Container {
  little: boolean;
  layoutId: string;
  soundId: string;
  readLayout(body: Buffer): Layout;
  /** Is shown the start of every other chunk. */
  notice?(id: string, body: Buffer): void;
  /** Moves on to the first sample, and returns the bytes from there. `stated` is the chunk's size. */
  enterSound(stated: number): Promise<number>;
}

/** What programs that write to a pipe put down as the length starts about here. */
export const UNKNOWN_LENGTH = 0x7f000000;
const LONGEST_HEAD = 64;

export async function readChunks(
  bytes: Bytes,
  container: Container,
  warn: (problem: string) => void,
): Promise<SoundStream> {
  let layout: Layout | undefined;
  let early: Buffer | undefined;
  for (let head = await bytes.take(8); head.length === 8; head = await bytes.take(8)) {
    const id = head.toString("latin1", 0, 4);
    const stated = container.little ? head.readUInt32LE(4) : head.readUInt32BE(4);
    const end = bytes.position + stated;
    if (id === container.soundId) {
      const length = await container.enterSound(stated);
      if (layout) return pcmStream(bytes, layout, length, warn);
      early = await bytes.take(length);
    } else {
      const body = await bytes.peek(Math.min(stated, LONGEST_HEAD));
      if (id === container.layoutId) layout = container.readLayout(body);
      else container.notice?.(id, body);
      if (layout && early) return pcmStream(bytesOf(early), layout, early.length, warn);
    }
    await bytes.skip(end - bytes.position);
    // An odd chunk should be followed by a zero, but some programs leave it out.
    if (stated % 2 === 1 && !/^[ -~]{4}$/.test((await bytes.peek(4)).toString("latin1"))) await bytes.skip(1);
  }
  throw new Error(`it is cut off or damaged: there is no ${layout ? "sound" : "format chunk"} in it`);
}
