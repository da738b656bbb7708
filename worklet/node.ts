import type { Controls } from "../wasm/controller.ts";
import type { ModuleOptions } from "../wasm/module.ts";
import type { Patch } from "../wasm/patch.ts";
import type { ReserveOptions } from "../wasm/reserve.ts";
import type { Host } from "./host.ts";
import { PROCESSOR_NAME } from "./messages.ts";
import { startNode } from "./start.ts";

export interface NodeOptions extends ModuleOptions, ReserveOptions {
  /** Without one, the input passes through. */
  patch?: Patch;
  /** Of its output, for life; the default is what the patch puts out. A ring that does not fit is heard in stereo. */
  channels?: number;
  /** Where `processor.js` is, if not beside the library. */
  workletUrl?: string | URL;
}

/** Input 0 is the sound and input 1 the sidechain. A failure on the audio thread is an `error` event. */
export interface DescantNode extends AudioWorkletNode, Controls {
  /** Resolves once the audio thread has taken every call so far. Await it before rendering an offline context. */
  settled(): Promise<void>;
}

/** The context is the browser's, or `Tone.getContext()`. */
export function createNode(context: Host, options: NodeOptions = {}): Promise<DescantNode> {
  const url = options?.workletUrl ?? new URL("./processor.js", import.meta.url);
  return startNode(context, options, { name: PROCESSOR_NAME, url });
}
