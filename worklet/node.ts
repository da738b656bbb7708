import { outputChannels } from "../wasm/channels.ts";
import { readPatchOption } from "../wasm/check-patch.ts";
import { Controller, type Controls } from "../wasm/controller.ts";
import { messageOf } from "../wasm/errors.ts";
import { loadModule, type ModuleOptions } from "../wasm/module.ts";
import type { CheckedPatch, Patch } from "../wasm/patch.ts";
import { compile } from "../wasm/program.ts";
import { checkChannelCount, checkSampleRate } from "../wasm/sound.ts";
import { type FromProcessor, PROCESSOR_NAME, type ProcessorOptions, type ToProcessor } from "./messages.ts";

export interface NodeOptions extends ModuleOptions {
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

const registered = new WeakMap<BaseAudioContext, Promise<void>>();

function register(context: BaseAudioContext, { workletUrl }: NodeOptions): Promise<void> {
  const url = workletUrl ?? new URL("./processor.js", import.meta.url);
  const done =
    registered.get(context) ??
    context.audioWorklet.addModule(url).catch((cause: unknown) => {
      registered.delete(context);
      throw new Error(`Descant could not load ${url}: ${messageOf(cause)}`, { cause });
    });
  registered.set(context, done);
  return done;
}

function drive(node: AudioWorkletNode, patch: CheckedPatch): DescantNode {
  const send = (message: ToProcessor): void => node.port.postMessage(message);
  const controller = new Controller(patch, { send, now: () => node.context.currentTime });
  const awaitingPong: (() => void)[] = [];
  let latency = 0;
  let stopped = false;

  const stop = (): void => {
    stopped = true;
    for (const resolve of awaitingPong.splice(0)) resolve();
  };
  const fail = (message: string): void => void node.dispatchEvent(new ErrorEvent("error", { message }));
  node.onprocessorerror = (event) => {
    fail(event.message || "Descant's audio processor has stopped");
    stop();
  };
  node.port.onmessage = ({ data }: MessageEvent<FromProcessor>) => {
    if (data.type === "frame") controller.report(data.id, data.time, data.values);
    else if (data.type === "latency") latency = data.seconds;
    else if (data.type === "pong") awaitingPong.shift()?.();
    else fail(data.message);
  };

  const additions: Omit<DescantNode, keyof AudioWorkletNode> = {
    get patch() {
      return controller.patch;
    },
    get latency() {
      return latency;
    },
    load: controller.load.bind(controller),
    set: controller.set.bind(controller),
    midi: controller.midi.bind(controller),
    watch: controller.watch.bind(controller),
    notes: controller.notes.bind(controller),
    setSample: controller.setSample.bind(controller),
    panic: controller.panic.bind(controller),
    async settled() {
      if (stopped) return;
      send({ type: "ping" });
      await new Promise<void>((resolve) => awaitingPong.push(resolve));
    },
    dispose() {
      controller.dispose();
      send({ type: "dispose" });
      node.port.onmessage = null;
      node.disconnect();
      stop();
    },
  };
  return Object.defineProperties(node, Object.getOwnPropertyDescriptors(additions)) as DescantNode;
}

export async function createNode(context: BaseAudioContext, options: NodeOptions = {}): Promise<DescantNode> {
  if (typeof context?.createGain !== "function") throw new TypeError("createNode takes an AudioContext first");
  if (!context.audioWorklet)
    throw new Error("Descant needs an AudioWorklet, which browsers offer only on https and localhost");
  checkSampleRate(context.sampleRate);
  const patch = readPatchOption(options);
  const { channels = outputChannels(patch) } = options;
  checkChannelCount(channels);
  const [module] = await Promise.all([loadModule(options), register(context, options)]);
  const worklet = new AudioWorkletNode(context, PROCESSOR_NAME, {
    numberOfInputs: 2,
    outputChannelCount: [channels],
    channelCount: 2,
    channelCountMode: "clamped-max",
    processorOptions: { module, program: compile(patch) } satisfies ProcessorOptions,
  });
  const node = drive(worklet, patch);
  let failure: string | undefined;
  const noteFailure = (event: Event): void => {
    failure = (event as ErrorEvent).message;
  };
  node.addEventListener("error", noteFailure);
  await node.settled();
  node.removeEventListener("error", noteFailure);
  if (failure === undefined) return node;
  node.dispose();
  throw new Error(`Descant could not start: ${failure}`);
}
