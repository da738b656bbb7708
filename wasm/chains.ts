/** The chains in the module's memory: the newest, which takes all changes, and those still fading out. */
import type { Program } from "./commands.ts";
import type { Exports } from "./instance.ts";

export class Chains {
  newest = 0;
  readonly #wasm: Exports;
  readonly #engine: number;
  readonly #sampleRate: number;
  #program: Program | undefined;
  #slots = new Map<string, number>();
  #alive: number[] = [];

  constructor(wasm: Exports, engine: number, sampleRate: number) {
    this.#wasm = wasm;
    this.#engine = engine;
    this.#sampleRate = sampleRate;
  }

  /** -1, which the core ignores, for an effect that is no longer there. */
  slotOf(key: string): number {
    return this.#slots.get(key) ?? -1;
  }

  load(program: Program): void {
    if (program.shape === this.#program?.shape) this.#retune(program);
    else this.#replace(program);
    this.#program = program;
    for (const [index, value] of program.analysis.entries()) {
      this.#wasm.descant_engine_set_analysis(this.#engine, index, value);
    }
  }

  #retune(program: Program): void {
    for (const [slot, { bypass, values }] of program.effects.entries()) {
      this.#wasm.descant_chain_bypass(this.newest, slot, Number(bypass));
      for (const [index, value] of values.entries()) this.#wasm.descant_chain_set(this.newest, slot, index, value);
    }
  }

  #replace(program: Program): void {
    const wasm = this.#wasm;
    this.#alive = this.#alive.filter((chain) => {
      const held = wasm.descant_engine_holds(this.#engine, chain);
      if (!held) wasm.free(chain);
      return held;
    });
    const numbers = wasm.malloc(program.numbers.byteLength);
    if (numbers) new Float32Array(wasm.memory.buffer).set(program.numbers, numbers >>> 2);
    const chain = numbers && wasm.create_chain(this.#sampleRate, program.seed, numbers);
    wasm.free(numbers);
    if (!chain) throw new RangeError("there is not enough memory for this patch");
    wasm.descant_engine_play(this.#engine, chain);
    this.#alive.push(chain);
    this.newest = chain;
    this.#slots = new Map(program.effects.map(({ key }, slot) => [key, slot]));
  }
}
