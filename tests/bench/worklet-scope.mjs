// Just enough of an AudioWorkletGlobalScope to drive a processor in Node as a browser would.
import { RATE } from "../support/signals.mjs";

/** The class that the module registers. Load each module once, and one at a time. */
export async function processorIn(specifier) {
  let registered;
  Object.assign(globalThis, {
    sampleRate: RATE,
    currentTime: 0,
    currentFrame: 0,
    AudioWorkletProcessor: class {
      port = { postMessage() {} };
    },
    registerProcessor(_name, processor) {
      registered = processor;
    },
  });
  await import(specifier);
  return registered;
}
