/** The whole and sound pages of an Ogg file. From any other, the decoders would make up sound. */
import type { Bytes } from "./bytes.ts";
import { crcOf } from "./crc.ts";
import { CUT_OFF, DAMAGED } from "./stream.ts";

const [FLAGS, CHECKSUM, SEGMENTS, HEAD] = [5, 22, 26, 27];
const [CONTINUED, LAST] = [1, 4];
const crc32 = crcOf(32, 0x04c11db7);
const NO_TAGS = Buffer.from("\x01\x10OpusTags\0\0\0\0\0\0\0\0", "latin1");

export const endsStream = (page: Buffer): boolean => (page.readUInt8(FLAGS) & LAST) !== 0;

async function pageAt(bytes: Bytes): Promise<Buffer | undefined> {
  const head = await bytes.peek(HEAD + 255);
  if (head.length < HEAD || head.toString("latin1", 0, 4) !== "OggS") return undefined;
  const start = HEAD + head.readUInt8(SEGMENTS);
  const page = await bytes.peek(head.subarray(HEAD, start).reduce((sum, size) => sum + size, start));
  const crc = page.reduce((sum, byte, at) => crc32(sum, at >= CHECKSUM && at < SEGMENTS ? 0 : byte), 0);
  return crc === page.readInt32LE(CHECKSUM) ? page : undefined;
}

export async function* oggPages(bytes: Bytes, notice: (problem: string) => void): AsyncGenerator<Buffer> {
  let [ended, skipped, inTags] = [false, false, false];
  while ((await bytes.peek(1)).length > 0) {
    const page = await pageAt(bytes);
    if (!page) {
      const ahead = await bytes.peek(1 << 16);
      const next = ahead.indexOf("OggS", 1);
      await bytes.skip(next > 0 ? next : Math.max(ahead.length - 3, 1));
      skipped = true;
      continue;
    }
    await bytes.skip(page.length);
    if (skipped) notice(DAMAGED);

    const body = HEAD + page.readUInt8(SEGMENTS);
    ended = endsStream(page);
    // The Opus decoder takes tags that run over a page, as cover art does, for sound.
    if (inTags && page.readUInt8(FLAGS) & CONTINUED) continue;
    inTags = page.toString("latin1", body, body + 8) === "OpusTags";
    yield inTags ? Buffer.concat([page.subarray(0, SEGMENTS), NO_TAGS]) : page;
  }
  if (!ended) notice(CUT_OFF);
}
