/** The audio context with Descant in it, and what Descant reports for the page to draw. */
import { createNode, type DescantNode, type Patch } from "descant";
import { HARMONY, PARAMS } from "../harmony-patch.ts";
import { Trouble } from "./source.ts";

export interface Reading {
  time: number;
  sungHz: number;
  /** The MIDI note that the singer is taken to mean, or 0. */
  note: number;
  voicesHz: number[];
  pitchClasses: number;
  inputDb: number;
  outputDb: number;
}

export interface Rig {
  context: AudioContext;
  node: DescantNode;
}

const READING_SECONDS = 0.012;
const VOICE_PITCHES = [...new Set(PARAMS.flatMap(({ member }) => member ?? []))].map(
  (voice) => `${HARMONY}.voice${voice}.pitch`,
);

/** Why the page cannot work here at all, if it cannot. */
export function obstacle(): string | undefined {
  if (!isSecureContext) {
    return "Browsers allow the microphone and live audio only on secure pages. Open this page with https://, or as localhost on the computer that serves it.";
  }
  if (!("AudioWorkletNode" in globalThis)) return "This browser is too old for Descant. Update it, or use another.";
  return undefined;
}

/** Call it in a click, or the browser will keep the context silent. */
export async function buildRig(patch: Patch, onReading: (reading: Reading) => void): Promise<Rig> {
  // No sample rate is asked for: any but the device's own would add a resampler, and its delay.
  const context = new AudioContext({ latencyHint: 0 });
  try {
    const node = await createNode(context, { patch });
    node.connect(context.destination);
    const names = ["pitch", "level", "output.level", `${HARMONY}.note`, `${HARMONY}.scaleNotes`, ...VOICE_PITCHES];
    node.watch(
      names,
      (frame) => {
        const [sungHz = 0, inputDb = 0, outputDb = 0, note = 0, pitchClasses = 0, ...voicesHz] = names.map(
          (name) => frame[name] ?? 0,
        );
        onReading({ time: frame.time, sungHz, note, voicesHz, pitchClasses, inputDb, outputDb });
      },
      { interval: READING_SECONDS },
    );
    return { context, node };
  } catch (cause) {
    void context.close();
    throw new Trouble(`The sound engine did not start. Reload the page and try again. (${(cause as Error).message})`, {
      cause,
    });
  }
}
