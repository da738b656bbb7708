/** One running engine. It trusts its commands, runs in a worklet or anywhere else, and makes no garbage in `process`. */
import { Chains } from "./chains.ts";
import type { Change, Command, Probe, Report } from "./commands.ts";
import { type Exports, instantiate } from "./instance.ts";
import { Port, Ports } from "./ports.ts";
import { Schedule } from "./schedule.ts";

export type Channels = readonly Float32Array[];

interface Watch {
  id: number;
  probes: Probe[];
  values: Float32Array;
  everyHops: number;
  hopsLeft: number;
}

export class Core {
  /** The time of the next sample, in frames. A host with a clock of its own may move it. */
  frame = 0;
  readonly hop: number;
  readonly #sampleRate: number;
  readonly #wasm: Exports;
  readonly #engine: number;
  readonly #ports: Ports;
  readonly #chains: Chains;
  readonly #schedule = new Schedule<Change>();
  readonly #report: Report;
  #watches: Watch[] = [];
  #offsetInHop = 0;

  constructor(module: WebAssembly.Module, sampleRate: number, report: Report) {
    this.#sampleRate = sampleRate;
    this.#report = report;
    this.#wasm = instantiate(module);
    this.#engine = this.#wasm.create_engine(sampleRate);
    if (!this.#engine) throw new RangeError("there is not enough memory for an engine");
    this.hop = this.#wasm.descant_engine_hop(this.#engine);
    this.#chains = new Chains(this.#wasm, this.#engine, sampleRate);
    this.#ports = new Ports(this.#wasm);
    this.#ports.refresh();
  }

  get latency(): number {
    return this.#wasm.descant_chain_latency(this.#chains.newest);
  }

  get tail(): number {
    return this.#wasm.descant_chain_tail(this.#chains.newest);
  }

  get memoryBytes(): number {
    return this.#wasm.memory.buffer.byteLength;
  }

  /** A program must be loaded before anything else. */
  run(command: Command): void {
    // What is overdue goes first, or it would undo this later command.
    this.#applyDue();
    switch (command.type) {
      case "load":
        try {
          this.#chains.load(command.program);
        } finally {
          this.#ports.refresh();
        }
        break;
      case "change":
        if (command.time === undefined) this.#apply(command.change);
        else this.#schedule.add(Math.round(command.time * this.#sampleRate), command.change);
        break;
      case "watch": {
        const { id, probes, interval } = command;
        const everyHops = Math.max(1, Math.round((interval * this.#sampleRate) / this.hop));
        const values = new Float32Array(probes.length);
        this.#setWatches([...this.#watches, { id, probes, values, everyHops, hopsLeft: everyHops }]);
        break;
      }
      case "unwatch":
        this.#setWatches(this.#watches.filter(({ id }) => id !== command.id));
        break;
    }
  }

  setGesture(index: number, value: number): void {
    this.#wasm.descant_engine_set_gesture(this.#engine, index, value);
  }

  process(input: Channels, output: Channels, sidechain: Channels, frames: number): void {
    for (let at = 0; at < frames; at += this.#ports.capacity) {
      const count = Math.min(frames - at, this.#ports.capacity);
      this.#ports.write(Port.input, input, at, count);
      this.#ports.write(Port.sidechain, sidechain, at, count);
      for (let done = 0; done < count; ) {
        done += this.#advance(input.length, sidechain.length, output.length, done, count - done);
      }
      this.#ports.read(output, at, count);
    }
  }

  /** Stops at the end of the hop if a watch or a scheduled change may be waiting there. Returns the frames done. */
  #advance(inputs: number, sidechains: number, outputs: number, at: number, most: number): number {
    const unattended = this.#watches.length === 0 && this.#schedule.isEmpty;
    const frames = unattended ? most : Math.min(most, this.hop - this.#offsetInHop);
    this.#applyDue();
    this.#wasm.process_channels(this.#engine, inputs, sidechains, outputs, at, frames);
    this.frame += frames;
    this.#offsetInHop = (this.#offsetInHop + frames) % this.hop;
    if (this.#offsetInHop === 0) this.#reportWatches();
    return frames;
  }

  #applyDue(): void {
    for (let change = this.#schedule.take(this.frame); change; change = this.#schedule.take(this.frame)) {
      this.#apply(change);
    }
  }

  #apply(change: Change): void {
    const wasm = this.#wasm;
    const chains = this.#chains;
    switch (change.kind) {
      case "param":
        wasm.descant_chain_set(chains.newest, chains.slotOf(change.effect), change.index, change.value);
        break;
      case "bypass":
        wasm.descant_chain_bypass(chains.newest, chains.slotOf(change.effect), Number(change.value));
        break;
      case "analysis":
        wasm.descant_engine_set_analysis(this.#engine, change.index, change.value);
        break;
      case "gesture":
        this.setGesture(change.index, change.value);
        break;
      case "midi":
        wasm.descant_engine_midi(this.#engine, change.status, change.data1, change.data2);
        break;
    }
  }

  #setWatches(watches: Watch[]): void {
    for (const [list, watched] of [
      [this.#watches, 0],
      [watches, 1],
    ] as const) {
      for (const probe of list.flatMap(({ probes }) => probes)) {
        if (probe.kind === "feature") this.#wasm.descant_engine_watch(this.#engine, probe.source, probe.index, watched);
      }
    }
    this.#watches = watches;
  }

  #reportWatches(): void {
    const watches = this.#watches;
    for (let index = 0; index < watches.length; index++) {
      const watch = watches[index] as Watch;
      if (--watch.hopsLeft > 0) continue;
      watch.hopsLeft = watch.everyHops;
      for (let i = 0; i < watch.probes.length; i++) watch.values[i] = this.#read(watch.probes[i] as Probe);
      this.#report(watch.id, this.frame / this.#sampleRate, watch.values);
    }
  }

  #read(probe: Probe): number {
    const wasm = this.#wasm;
    const chains = this.#chains;
    switch (probe.kind) {
      case "feature":
        return wasm.descant_engine_feature(this.#engine, probe.source, probe.index);
      case "age":
        return wasm.descant_engine_feature_age(this.#engine, probe.source, probe.index);
      case "param":
        return wasm.descant_chain_value(chains.newest, chains.slotOf(probe.effect), probe.index);
      case "readout":
        return wasm.descant_chain_readout(chains.newest, chains.slotOf(probe.effect), probe.index);
    }
  }
}
