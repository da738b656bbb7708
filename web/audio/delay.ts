/** The parts of the time from a sound to its being heard, in seconds. */
import type { Effect, Patch } from "descant";
import { paramsOf } from "../patch/harmony-patch.ts";
import type { Running } from "./running.ts";

export interface DelayPart {
  label: string;
  /** Undefined if the browser does not say. */
  seconds: number | undefined;
}

/** The means of docs/performance.md. Those of the default shifter depend on the pitch. */
const TRAIL_SECONDS: Record<string, number> = { delayLine: 0.0108, vocoder: 0.043, harmonic: 0.035 };

/** How far an effect's voices trail the singer, beyond what it counts in the node's latency. */
function trailOf(effect: Effect, hz: number): number {
  if (effect.bypass || !["harmonizer", "autotune", "pitchShift"].includes(effect.type)) return 0;
  const { shifter = "psola" } = paramsOf(effect);
  if (shifter === "psola") return 0.5 / hz;
  return effect.type === "harmonizer" || shifter === "delayLine" ? (TRAIL_SECONDS[shifter] ?? 0) : 0;
}

export const trailSeconds = (patch: Patch, hz: number): number =>
  (patch.effects ?? []).reduce((sum, effect) => sum + trailOf(effect, hz), 0);

/** Firefox on Linux can freeze the tab for good if it is asked while PulseAudio waits for the page's sound. */
const outputLatencyOf = (context: AudioContext): number | undefined =>
  /X11.*Firefox\//.test(navigator.userAgent) ? undefined : context.outputLatency;

/** In the order in which the sound meets them. `hz` is the sung pitch. */
export function delayParts({ context, node, microphone }: Running, hz: number): DelayPart[] {
  const trail = node ? trailSeconds(node.patch, hz) : 0;
  return [
    ...(microphone ? [{ label: "Microphone", seconds: microphone.latency }] : []),
    ...(node ? [{ label: "Descant’s effects", seconds: node.latency }] : []),
    ...(trail > 0 ? [{ label: "Descant’s voices", seconds: trail }] : []),
    // A browser that does not know says 0.
    { label: "Browser", seconds: context.baseLatency || undefined },
    { label: "Output device", seconds: outputLatencyOf(context) || undefined },
  ];
}
