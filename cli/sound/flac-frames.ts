/** The frames of a FLAC file (RFC 9639). The decoder's own search would drop half a megabyte after one bad byte. */
import type { Bytes } from "./bytes.ts";
import { crcOf } from "./crc.ts";
import { CUT_OFF, DAMAGED } from "./stream.ts";

const [crc8, crc16] = [crcOf(8, 0x07), crcOf(16, 0x8005)];
const [USUAL_FRAME, LONGEST_FRAME, LONGEST_HEAD] = [1 << 15, 1 << 21, 16];
const EXTRA_SIZE_BYTES: Record<number, number> = { 6: 1, 7: 2 };
const EXTRA_RATE_BYTES: Record<number, number> = { 12: 1, 13: 2, 14: 2 };

function startsFrame(data: Buffer, at: number): boolean {
  if (data[at] !== 0xff || ((data[at + 1] ?? 0) | 1) !== 0xf9) return false;
  const codes = data[at + 2] ?? 0;
  const numberBytes = Math.max(Math.clz32(~((data[at + 4] ?? 0) << 24)), 1);
  const length = 5 + numberBytes + (EXTRA_SIZE_BYTES[codes >> 4] ?? 0) + (EXTRA_RATE_BYTES[codes & 15] ?? 0);
  return data.subarray(at, at + length).reduce(crc8, 0) === 0;
}

/** A frame states no length: it ends where its checksum comes out, before another, a tag or the end. 0 if it never does. */
async function frameLength(bytes: Bytes): Promise<number> {
  if (!startsFrame(await bytes.peek(LONGEST_HEAD), 0)) return 0;
  for (const most of [USUAL_FRAME, LONGEST_FRAME]) {
    const data = await bytes.peek(most + LONGEST_HEAD);
    for (let end = 1, crc = 0; end <= Math.min(most, data.length); end++) {
      crc = crc16(crc, data[end - 1] as number);
      if (crc === 0 && (startsFrame(data, end) || /^(TAG|APE|ID3|$)/.test(data.toString("latin1", end, end + 3))))
        return end;
    }
  }
  return 0;
}

export async function* flacFrames(bytes: Bytes, notice: (problem: string) => void): AsyncGenerator<Buffer> {
  await bytes.skip(4);
  for (let block = await bytes.take(4); block.length === 4; block = await bytes.take(4)) {
    await bytes.skip(block.readUIntBE(1, 3));
    if (block.readUInt8(0) & 0x80) break;
  }
  let [skipped, unfinished] = [false, false];
  for (let ahead = await bytes.peek(USUAL_FRAME); ahead.length > 0; ahead = await bytes.peek(USUAL_FRAME)) {
    const length = await frameLength(bytes);
    if (length > 0 && skipped) notice(DAMAGED);
    unfinished = length === 0 && (unfinished || startsFrame(ahead, 0));
    skipped ||= length === 0;
    const next = ahead.indexOf(0xff, 1);
    if (length > 0) yield await bytes.take(length);
    else await bytes.skip(next > 0 ? next : ahead.length);
  }
  if (unfinished) notice(CUT_OFF);
}
