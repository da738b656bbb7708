/** Starts a processor, and gives its node the methods that drive it. */
import { outputChannels } from "../wasm/channels.ts";
import { readPatchOption } from "../wasm/check-patch.ts";
import { Controller } from "../wasm/controller.ts";
import { loadModule } from "../wasm/module.ts";
import type { CheckedPatch } from "../wasm/patch.ts";
import { compile } from "../wasm/program.ts";
import { wantsReserve } from "../wasm/reserve.ts";
import { checkChannelCount, checkSampleRate } from "../wasm/sound.ts";
import { checkHost, createWorklet, type Host, loadProcessor } from "./host.ts";
import type { FromProcessor, ProcessorOptions, ToProcessor } from "./messages.ts";
import type { DescantNode, NodeOptions } from "./node.ts";

interface ProcessorKind {
  name: string;
  url: string | URL;
  options?: object;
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
    // Chromium calls this event "error" as well, so the app has had it, and `fail` also ends up here.
    if (!event.isTrusted) return;
    if (event.type !== "error") fail(event.message || "Descant's audio processor has stopped");
    stop();
  };
  node.port.onmessage = ({ data }: MessageEvent<FromProcessor>) => {
    if (data.type === "frame") controller.report(data.id, data.time, data.values);
    else if (data.type === "latency") latency = data.seconds;
    else if (data.type === "pong") awaitingPong.shift()?.();
    else if (data.type === "error") fail(data.message);
  };

  const additions: Omit<DescantNode, keyof AudioWorkletNode> = {
    get patch() {
      return controller.patch;
    },
    get latency() {
      return latency;
    },
    ...controller.bound(),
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

export async function startNode(context: Host, options: NodeOptions, processor: ProcessorKind): Promise<DescantNode> {
  checkHost(context);
  checkSampleRate(context.sampleRate);
  const patch = readPatchOption(options);
  const { channels = outputChannels(patch) } = options;
  checkChannelCount(channels);
  const reserve = wantsReserve(options);
  const [module] = await Promise.all([loadModule(options), loadProcessor(context, processor.name, processor.url)]);
  const worklet = createWorklet(context, processor.name, {
    numberOfInputs: 2,
    outputChannelCount: [channels],
    channelCount: 2,
    channelCountMode: "clamped-max",
    processorOptions: { ...processor.options, module, program: compile(patch), reserve } satisfies ProcessorOptions,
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
