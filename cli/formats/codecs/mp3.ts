import { DAMAGED, type Notice } from "../stream.ts";
import { type OwnCodec, type PacketDecoder, quietly } from "./codec.ts";

/**
 * Takes MPEG audio in pieces of any size, the first of which begins with a frame. With `enableGapless`, the delay and
 * the padding that a LAME tag states are left out.
 */
export async function openMp3(enableGapless: boolean, notice: Notice): Promise<PacketDecoder> {
  const decoder = new (await import("mpg123-decoder")).MPEGDecoder({ enableGapless });
  await decoder.ready;
  let channelCount: number | undefined;
  return (piece) => {
    // The decoder gives mono twice.
    channelCount ??= (piece[3] ?? 0) >> 6 === 3 ? 1 : 2;
    const { sampleRate, channelData, errors } = quietly(() => decoder.decode(piece));
    if (errors.length > 0) notice(DAMAGED);
    return { sampleRate, channels: channelData.slice(0, channelCount) };
  };
}

/** MPEG audio within another container, which states the delay itself. */
export const MP3: OwnCodec = { open: (notice) => openMp3(false, notice) };
