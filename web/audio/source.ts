import { refusalOf } from "./refusal.ts";

export type SourceKind = "microphone" | "file" | "singer" | "keys";

export interface Source {
  output: AudioNode;
  /** Seconds that the browser says it takes to deliver the sound. */
  latency?: number;
  deviceId?: string;
  stop(): void;
}

/** A failure whose message is written for the singer. */
export class Trouble extends Error {}

export const wordsFor = (error: unknown): string =>
  error instanceof Trouble ? error.message : `Something went wrong: ${(error as Error).message}`;

export const FADE_SECONDS = 0.03;

/** Ends a source without a click. */
export function fadeOut(output: GainNode): void {
  output.gain.setTargetAtTime(0, output.context.currentTime, FADE_SECONDS / 6);
  setTimeout(() => output.disconnect(), 2000 * FADE_SECONDS);
}

/** Plays a recording round and round. */
export function loop(context: AudioContext, buffer: AudioBuffer): Source {
  const player = new AudioBufferSourceNode(context, { buffer, loop: true });
  const output = player.connect(new GainNode(context)) as GainNode;
  player.start();
  return {
    output,
    stop() {
      fadeOut(output);
      player.stop(context.currentTime + FADE_SECONDS);
    },
  };
}

/** Keeps the node running while its own oscillator takes the place of the input. */
export function openSilence(context: AudioContext): Source {
  return loop(context, new AudioBuffer({ length: 128, sampleRate: context.sampleRate }));
}

/** At the context's sample rate. */
export async function decodeFile(context: BaseAudioContext, file: File): Promise<AudioBuffer> {
  try {
    return await context.decodeAudioData(await file.arrayBuffer());
  } catch (cause) {
    throw new Trouble(await refusalOf(file), { cause });
  }
}

export async function openFile(context: AudioContext, file: File): Promise<Source> {
  return loop(context, await decodeFile(context, file));
}
