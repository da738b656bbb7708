/** Sound files, and standard input, with errors and warnings that name them. */
import { open } from "node:fs/promises";
import { joined, type Sound } from "../../wasm/sound.ts";
import { warn } from "../command.ts";
import { causeOf } from "../files.ts";
import { Bytes } from "./bytes.ts";
import { readAnyFormat } from "./formats.ts";
import type { SoundStream } from "./stream.ts";

export const STANDARD = "-";

export interface SoundFile extends SoundStream {
  /** How much of it has been read, from 0 to 1; undefined for a pipe. */
  share(): number | undefined;
  close(): Promise<void>;
}

async function openBytes(file: string): Promise<[Bytes, size: number]> {
  if (file === STANDARD && process.stdin.isTTY) throw new Error("nothing is piped into it");
  if (file === STANDARD) return [new Bytes(process.stdin), 0];
  const handle = await open(file);
  const stats = await handle.stat();
  if (!stats.isDirectory()) return [new Bytes(handle.createReadStream()), stats.size];
  await handle.close();
  throw new Error("it is a folder; name its files, as in FOLDER/*.wav");
}

export async function openSound(file: string): Promise<SoundFile> {
  const name = file === STANDARD ? "standard input" : file;
  const fail = (cause: unknown): never => {
    throw new Error(`${name}: ${causeOf(cause)}`, { cause });
  };
  const [bytes, size] = await openBytes(file).catch(fail);
  const stream = await readAnyFormat(bytes, (problem) => warn(`${name} ${problem}`)).catch((cause: unknown) =>
    bytes.close().then(() => fail(cause)),
  );
  async function* chunks(): AsyncGenerator<Float32Array[]> {
    let frames = 0;
    try {
      for await (const chunk of stream.chunks) {
        frames += chunk[0]?.length ?? 0;
        yield chunk;
      }
    } catch (cause) {
      fail(cause);
    }
    if (frames === 0) warn(`${name} holds no sound`);
  }
  return {
    ...stream,
    chunks: chunks(),
    share: () => (size > 0 ? bytes.position / size : undefined),
    close: () => bytes.close(),
  };
}

/** The whole of it. `check` is shown the length as it grows, so that it can refuse a long one early. */
export async function gather(
  { sampleRate, channelCount, chunks }: SoundStream,
  check?: (frames: number) => void,
): Promise<Sound> {
  const parts = [Array.from({ length: channelCount }, (): Float32Array => new Float32Array(0))];
  let frames = 0;
  for await (const chunk of chunks) {
    parts.push(chunk);
    frames += chunk[0]?.length ?? 0;
    check?.(frames);
  }
  return { sampleRate, channels: joined(parts) };
}

export async function readSound(file: string, check?: (frames: number, sound: SoundStream) => void): Promise<Sound> {
  const sound = await openSound(file);
  return gather(sound, (frames) => check?.(frames, sound)).finally(sound.close);
}
