/** Records a take from the microphone, without playing it. */
import type { Sound } from "descant";
import processorUrl from "./capture-processor.ts?worker&url";
import { openMicrophone } from "./microphone.ts";
import { obstacle } from "./rig.ts";
import { type Source, Trouble, wordsFor } from "./source.ts";

export interface CaptureOwner {
  /** The recording ends by itself at this length. */
  longestSeconds(sampleRate: number): number;
  take(sound: Sound): void;
  /** Called at every change; with words for the singer if something went wrong. */
  changed(trouble?: string): void;
}

const BLOCKS_PER_REPORT = 16;
const UNPLUGGED = "The microphone was unplugged or switched off. What it had recorded is kept.";

export class Capture {
  state: "idle" | "opening" | "recording" = "idle";
  /** The peak of the last few blocks. */
  peak = 0;

  readonly #owner: CaptureOwner;
  #context: AudioContext | undefined;
  #microphone: Source | undefined;
  #blocks: Float32Array[] = [];
  #frames = 0;

  constructor(owner: CaptureOwner) {
    this.#owner = owner;
  }

  get seconds(): number {
    return this.#frames / (this.#context?.sampleRate ?? 1);
  }

  /** Call it in a click. */
  async start(): Promise<void> {
    this.stop();
    const context = new AudioContext();
    this.#context = context;
    this.state = "opening";
    this.#owner.changed("");
    try {
      const hindrance = obstacle();
      if (hindrance) throw new Trouble(hindrance);
      await context.audioWorklet.addModule(processorUrl);
      const microphone = await openMicrophone(context, undefined, () => this.stop(UNPLUGGED));
      if (this.#context !== context) return microphone.stop();
      this.#microphone = microphone;
      const node = new AudioWorkletNode(context, "capture", { numberOfOutputs: 0 });
      node.port.onmessage = ({ data }: MessageEvent<Float32Array>) =>
        this.#context === context && this.#hear(data, context.sampleRate);
      microphone.output.connect(node);
      this.state = "recording";
      this.#owner.changed();
    } catch (error) {
      if (this.#context === context) this.stop(wordsFor(error));
    }
  }

  /** Hands over what has been recorded, if anything has. */
  stop(trouble?: string): void {
    const context = this.#context;
    if (!context) return;
    const samples = new Float32Array(this.#frames);
    let at = 0;
    for (const block of this.#blocks.splice(0)) {
      samples.set(block, at);
      at += block.length;
    }
    this.#microphone?.stop();
    void context.close();
    this.#context = this.#microphone = undefined;
    this.#frames = this.peak = 0;
    this.state = "idle";
    if (samples.length > 0) this.#owner.take({ sampleRate: context.sampleRate, channels: [samples] });
    this.#owner.changed(trouble);
  }

  #hear(block: Float32Array, sampleRate: number): void {
    if (this.#frames + block.length > this.#owner.longestSeconds(sampleRate) * sampleRate) {
      this.stop("The recording has ended, since it can be no longer.");
      return;
    }
    this.#frames += block.length;
    if (this.#blocks.push(block) % BLOCKS_PER_REPORT !== 0) return;
    this.peak = Math.max(...this.#blocks.slice(-BLOCKS_PER_REPORT).map((last) => Math.max(...last.map(Math.abs))));
    this.#owner.changed();
  }
}
