/** One effect that needs the whole recording, in an instance of the module that is dropped afterwards. */
import { createChain, createMap } from "./chains.ts";
import { midiBytes } from "./controller.ts";
import { catalog } from "./generated/catalog.ts";
import { checkAllocated, copyIn, type Exports, instantiate, NO_MEMORY } from "./instance.ts";
import { loadModule } from "./module.ts";
import type { CheckedPatch } from "./patch.ts";
import { compile } from "./program.ts";
import type { Curves, RenderOptions } from "./render-options.ts";
import type { Sound } from "./sound.ts";

const MOST_NUMBERS = 6;

/** Refuses at once what would not fit in the module's memory. */
export function checkFits(name: string, frames: number, sound: { sampleRate: number; channelCount: number }): void {
  const most = Math.floor((2 * catalog.longestInput) / Math.max(2, sound.channelCount));
  if (frames <= most) return;
  throw new RangeError(
    `the ${name} is too long: effects that need the whole recording take at most ${Math.floor(most / sound.sampleRate)} s of it; cut it into parts`,
  );
}

/** As `run_job` takes a sound. */
function copySound(wasm: Exports, channels: readonly Float32Array[]): [number, number, number] {
  const frames = channels[0]?.length ?? 0;
  const memory = checkAllocated(wasm.malloc(4 * channels.length * frames + 4));
  for (const [index, samples] of channels.entries()) {
    new Float32Array(wasm.memory.buffer).set(samples, (memory >>> 2) + index * frames);
  }
  return [memory, channels.length, frames];
}

export async function renderWhole(sound: Sound, patch: CheckedPatch, options: RenderOptions): Promise<Sound> {
  const channels: Float32Array[] = [];
  const curves: Record<string, Float32Array> = {};
  const id = patch.effects[0]?.id ?? "";
  let message = "";
  const floats = (at: number, count: number) => new Float32Array(wasm.memory.buffer, at >>> 0, count).slice();
  const text = (at: number): string => {
    const bytes = new Uint8Array(wasm.memory.buffer, at);
    return new TextDecoder().decode(bytes.subarray(0, bytes.indexOf(0)));
  };
  const wasm: Exports = instantiate(await loadModule(options), {
    outOfMemory() {
      throw new RangeError(`${id}: ${NO_MEMORY}`);
    },
    progress: (share: number) => options.onProgress?.(share),
    sound: (at: number, frames: number) => channels.push(floats(at, frames)),
    curve(name: number, at: number, count: number) {
      curves[text(name)] = floats(at, count);
    },
    message(words: number, at: number) {
      const numbers = [...floats(at, MOST_NUMBERS)];
      message = `${id}: ${text(words).replaceAll("{}", () => String(Number(numbers.shift()?.toFixed(3))))}`;
    },
  });

  const program = compile(patch);
  const chain = createChain(wasm, sound.sampleRate, program);
  wasm.descant_chain_map(chain, createMap(wasm, chain, program), 0);
  const events = (options.midi ?? []).map(({ time, message: bytes }) => [time, ...midiBytes(bytes, time)]);
  events.sort(([a = 0], [b = 0]) => a - b);
  const done = wasm.run_job(
    chain,
    copyIn(wasm, program.analysis),
    ...copySound(wasm, sound.channels),
    ...copySound(wasm, options.sidechain?.channels ?? []),
    copyIn(wasm, events.flat()),
    events.length,
  );
  if (!done) throw new RangeError(message);
  if (message) options.onWarning?.(message);
  options.onCurves?.(curves as Curves, id);
  return { sampleRate: sound.sampleRate, channels };
}
