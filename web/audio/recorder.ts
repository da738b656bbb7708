import { type DescantNode, type NoteEvent, toMidiFile } from "descant";

/** One take of the singer's and the voices' notes. It is kept until the next begins. */
export class Recorder {
  /** How many notes the take has. */
  count = 0;

  readonly #changed: () => void;
  #events: NoteEvent[] = [];
  #start = 0;
  #stop: (() => void) | undefined;

  constructor(changed: () => void) {
    this.#changed = changed;
  }

  get recording(): boolean {
    return this.#stop !== undefined;
  }

  start(node: DescantNode): void {
    this.stop();
    this.#events = [];
    this.count = 0;
    this.#start = node.context.currentTime;
    this.#stop = node.notes((event) => {
      this.#events.push(event);
      this.count += Number(event.on);
      this.#changed();
    });
    this.#changed();
  }

  stop(): void {
    this.#stop?.();
    this.#stop = undefined;
    this.#changed();
  }

  /** Ends the take first, so that no note is left hanging. */
  toFile(): Blob {
    this.stop();
    return new Blob([toMidiFile(this.#events, this.#start)], { type: "audio/midi" });
  }
}
