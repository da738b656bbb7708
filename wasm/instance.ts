/** The loader. It uses nothing that an AudioWorklet lacks. */

type Pointer = number;
type Flag = number;

/** The functions of exports.txt. */
export interface Exports {
  memory: WebAssembly.Memory;
  _initialize(): void;
  malloc(bytes: number): Pointer;
  free(memory: Pointer): void;
  touch(byte: Pointer): void;
  create_engine(sampleRate: number): Pointer;
  create_chain(sampleRate: number, seed: number, numbers: Pointer): Pointer;
  create_map(chain: Pointer, numbers: Pointer): Pointer;
  sample_warp(numbers: Pointer, x: number, wasHigh: Flag): number;
  map_point_field(map: Pointer, mapping: number, input: number, field: number): number;
  descant_chain_map(chain: Pointer, map: Pointer, previous: Pointer): void;
  descant_tidy_pitch(hz: Pointer, count: number, hopSeconds: number): void;
  descant_engine_give_pitch(engine: Pointer, hz: Pointer, count: number): void;
  channel_buffer(port: number, channel: number): Pointer;
  channel_frames(): number;
  descant_resample(out: Pointer, count: number, from: Pointer, frames: number, start: number, speed: number): void;
  set_sample(engine: Pointer, index: number, samples: Pointer, frames: number, sampleRate: number): void;
  run_job(chain: Pointer, analysis: Pointer, ...soundsAndEvents: number[]): Flag;
  process_channels(
    engine: Pointer,
    inputs: number,
    sidechains: number,
    outputs: number,
    at: number,
    frames: number,
  ): void;
  descant_engine_play(engine: Pointer, chain: Pointer): Flag;
  descant_engine_panic(engine: Pointer, fresh: Pointer): Flag;
  descant_engine_set_oscillator(engine: Pointer, oscillator: number): void;
  descant_learn(counts: Pointer, notes: Pointer, count: number): number;
  descant_engine_holds(engine: Pointer, chain: Pointer): Flag;
  descant_engine_set_analysis(engine: Pointer, param: number, value: number): Flag;
  descant_engine_set_gesture(engine: Pointer, gesture: number, value: number): void;
  descant_engine_midi(engine: Pointer, status: number, data1: number, data2: number): void;
  descant_engine_watch(engine: Pointer, source: number, feature: number, watched: Flag): Flag;
  descant_engine_feature(engine: Pointer, source: number, feature: number): Pointer;
  descant_engine_feature_age(engine: Pointer, source: number, feature: number): number;
  descant_engine_hop(engine: Pointer): number;
  descant_chain_set(chain: Pointer, effect: number, param: number, value: number): Flag;
  descant_chain_bypass(chain: Pointer, effect: number, bypass: Flag): Flag;
  descant_chain_value(chain: Pointer, effect: number, param: number): number;
  descant_chain_readout(chain: Pointer, effect: number, readout: number): number;
  descant_chain_latency(chain: Pointer): number;
  descant_chain_tail(chain: Pointer): number;
}

/** What job.c calls. */
type Host = Record<string, (...numbers: number[]) => unknown>;

/** The other imports are a notice of memory growth and the error prints of KISS FFT; none needs an answer. */
function importsFor(module: WebAssembly.Module, host: Host): WebAssembly.Imports {
  const imports: WebAssembly.Imports = {};
  for (const { module: space, name } of WebAssembly.Module.imports(module)) {
    imports[space] = { ...imports[space], [name]: host[name] ?? (() => 0) };
  }
  return imports;
}

export function instantiate(module: WebAssembly.Module, host: Host = {}): Exports {
  const wasm = new WebAssembly.Instance(module, importsFor(module, host)).exports as unknown as Exports;
  wasm._initialize();
  return wasm;
}

export const NO_MEMORY = "there is not enough memory";

export function checkAllocated(memory: Pointer): Pointer {
  if (!memory) throw new RangeError(NO_MEMORY);
  return memory;
}

/** A copy in the module's memory, which the caller frees. */
export function copyIn(wasm: Exports, numbers: ArrayLike<number>): Pointer {
  const memory = checkAllocated(wasm.malloc(4 * numbers.length + 4));
  new Float32Array(wasm.memory.buffer).set(numbers, memory >>> 2);
  return memory;
}

/** Lends the module a copy of the numbers for one call. */
export function withCopy<Result>(wasm: Exports, numbers: ArrayLike<number>, use: (memory: Pointer) => Result): Result {
  const memory = copyIn(wasm, numbers);
  try {
    return use(memory);
  } finally {
    wasm.free(memory);
  }
}
