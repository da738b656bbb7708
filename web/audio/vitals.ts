/** The delay and the dropouts of whatever is sounding. Times are in seconds. */
import type { DescantNode, Effect, Patch } from "descant";
import { paramsOf } from "../patch/harmony-patch.ts";
import type { LoadMeter } from "./load.ts";

/** A sound that was rendered beforehand has only a context. */
export interface Running {
  context: AudioContext;
  node?: DescantNode;
  load?: LoadMeter;
  microphone?: { latency?: number | undefined } | undefined;
}

export interface DelayPart {
  label: string;
  /** Undefined if the browser does not say. */
  seconds: number | undefined;
}

/** The means of docs/performance.md. Those of the default shifter depend on the pitch. */
const TRAIL_SECONDS: Record<string, number> = { delayLine: 0.0115, vocoder: 0.044, harmonic: 0.036 };

/** How far an effect's voices trail the singer, beyond what it counts in the node's latency. */
function trailOf(effect: Effect, hz: number): number {
  if (effect.bypass || !["harmonizer", "autotune", "pitchShift"].includes(effect.type)) return 0;
  const { shifter = "psola" } = paramsOf(effect);
  if (shifter === "psola") return 0.5 / hz;
  return effect.type === "harmonizer" || shifter === "delayLine" ? (TRAIL_SECONDS[shifter] ?? 0) : 0;
}

export const trailSeconds = (patch: Patch, hz: number): number =>
  (patch.effects ?? []).reduce((sum, effect) => sum + trailOf(effect, hz), 0);

/** In the order in which the sound meets them. `hz` is the sung pitch. */
export function delayParts({ context, node, microphone }: Running, hz: number): DelayPart[] {
  const trail = node ? trailSeconds(node.patch, hz) : 0;
  return [
    ...(microphone ? [{ label: "Microphone", seconds: microphone.latency }] : []),
    ...(node ? [{ label: "Descant’s effects", seconds: node.latency }] : []),
    ...(trail > 0 ? [{ label: "Descant’s voices", seconds: trail }] : []),
    // A browser that does not know says 0.
    { label: "Browser", seconds: context.baseLatency || undefined },
    { label: "Output device", seconds: context.outputLatency || undefined },
  ];
}

export interface Dropouts {
  count: number;
  seconds: number;
  /** Whether the last was within a few seconds. */
  recent: boolean;
}

/** Building the engine holds the audio thread up before there is anything to hear, and the count comes a second late. */
const SETTLING_SECONDS = 2;
const RECENT_SECONDS = 10;

/** Counts a context's dropouts from a little after it is made, in a browser that reports them. */
export class DropoutCounter {
  readonly context: AudioContext;
  readonly #settledAt: number;
  #before = { count: 0, seconds: 0 };
  #last = { count: 0, time: -Infinity };

  constructor(context: AudioContext) {
    this.context = context;
    this.#settledAt = context.currentTime + SETTLING_SECONDS;
  }

  read(): Dropouts | undefined {
    const { playbackStats, currentTime } = this.context as AudioContext & {
      playbackStats?: { underrunEvents: number; underrunDuration: number };
    };
    if (!playbackStats) return undefined;
    const { underrunEvents, underrunDuration } = playbackStats;
    if (currentTime < this.#settledAt) this.#before = { count: underrunEvents, seconds: underrunDuration };
    const count = underrunEvents - this.#before.count;
    if (count > this.#last.count) this.#last = { count, time: currentTime };
    const recent = currentTime - this.#last.time < RECENT_SECONDS;
    return { count, seconds: underrunDuration - this.#before.seconds, recent };
  }
}
