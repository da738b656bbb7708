export type SourceKind = "microphone" | "file" | "singer";

export interface Source {
  output: AudioNode;
  /** Seconds that the browser says it takes to deliver the sound. */
  latency?: number;
  deviceId?: string;
  stop(): void;
}

/** A failure whose message is written for the singer. */
export class Trouble extends Error {}

const FADE_SECONDS = 0.03;

/** Plays a recording round and round. */
export function loop(context: AudioContext, buffer: AudioBuffer): Source {
  const player = new AudioBufferSourceNode(context, { buffer, loop: true });
  const output = player.connect(new GainNode(context)) as GainNode;
  player.onended = () => output.disconnect();
  player.start();
  return {
    output,
    stop() {
      output.gain.setTargetAtTime(0, context.currentTime, FADE_SECONDS / 6);
      player.stop(context.currentTime + FADE_SECONDS);
    },
  };
}

export async function openFile(context: AudioContext, file: File): Promise<Source> {
  try {
    return loop(context, await context.decodeAudioData(await file.arrayBuffer()));
  } catch (cause) {
    throw new Trouble(`“${file.name}” is not a sound file that this browser can play. Try a WAV or MP3 file.`, {
      cause,
    });
  }
}
