/** What is playing, and through which patch. It fires `change` when any public field does. */
import { type ParamValue, type Patch, type PresetName, presets } from "descant";
import { paramOf, tonicOf, withParam, withPreset } from "../harmony-patch.ts";
import type { Tonality } from "../notes.ts";
import { listMicrophones, openMicrophone, UNPLUGGED } from "./microphone.ts";
import { buildRig, obstacle, type Reading, type Rig } from "./rig.ts";
import { openSinger } from "./singer.ts";
import { openFile, type Source, type SourceKind, Trouble } from "./source.ts";

export class Session extends EventTarget {
  preset: PresetName = "trio";
  patch: Patch = presets[this.preset];
  playing: SourceKind | undefined;
  opening: SourceKind | undefined;
  fileName = "";
  microphones: MediaDeviceInfo[] = [];
  readonly obstacle = obstacle();
  trouble = this.obstacle;

  readonly #onReading: (reading: Reading) => void;
  #building: Promise<Rig> | undefined;
  #rig: Rig | undefined;
  #source: Source | undefined;
  #pitchClasses = 0;
  #singersTonality = "";
  /** Counts requests, so that a slow one cannot overtake a later one. */
  #request = 0;

  constructor(onReading: (reading: Reading) => void) {
    super();
    this.#onReading = onReading;
  }

  get tonality(): Tonality {
    return { tonic: tonicOf(this.patch), pitchClasses: this.#pitchClasses, a4: Number(paramOf(this.patch, "a4")) };
  }

  get deviceId(): string | undefined {
    return this.#source?.deviceId;
  }

  /** From the microphone to the headphones, as far as the browser knows. */
  get roundTripSeconds(): number {
    const context = this.#rig?.context;
    return (this.#source?.latency ?? 0) + (context?.baseLatency ?? 0) + (context?.outputLatency ?? 0);
  }

  setParam(id: string, value: ParamValue): void {
    this.#load(withParam(this.patch, id, value));
  }

  choosePreset(name: PresetName): void {
    this.preset = name;
    this.#load(withPreset(this.patch, name));
  }

  async playMicrophone(deviceId?: string): Promise<void> {
    await this.#play("microphone", (context) => openMicrophone(context, deviceId, () => this.stop(UNPLUGGED)));
    await this.refreshMicrophones();
  }

  async playFile(file: File): Promise<void> {
    if (await this.#play("file", (context) => openFile(context, file))) this.fileName = file.name;
    this.#changed();
  }

  async playSinger(): Promise<void> {
    await this.#play("singer", (context) => {
      this.#singersTonality = JSON.stringify(this.tonality);
      return openSinger(context, this.tonality);
    });
  }

  async refreshMicrophones(): Promise<void> {
    this.microphones = await listMicrophones();
    this.#changed();
  }

  /** Lets go of the microphone and the sound device. */
  stop(trouble?: string): void {
    this.#request++;
    this.#source?.stop();
    this.#building?.then(({ context }) => context.close()).catch(() => undefined);
    this.#rig?.node.dispose();
    this.#source = this.#rig = this.#building = this.playing = this.opening = undefined;
    this.trouble = trouble ?? this.obstacle;
    this.#changed();
  }

  #load(patch: Patch): void {
    this.#rig?.node.load(patch);
    this.patch = patch;
    this.#changed();
  }

  /** Returns whether the source took over. If it cannot be opened, the one before it plays on. */
  async #play(kind: SourceKind, open: (context: AudioContext) => Promise<Source>): Promise<boolean> {
    if (this.obstacle) return false;
    const request = ++this.#request;
    this.opening = kind;
    this.trouble = undefined;
    this.#changed();
    try {
      this.#building ??= buildRig(this.patch, (reading) => this.#hear(reading));
      const rig = await this.#building;
      if (request !== this.#request) return false;
      if (!this.#rig) this.#adopt(rig);
      void rig.context.resume();
      const source = await open(rig.context);
      if (request !== this.#request) {
        source.stop();
        return false;
      }
      this.#source?.stop();
      this.#source = source;
      source.output.connect(rig.node);
      this.playing = kind;
    } catch (error) {
      if (request !== this.#request) return false;
      this.trouble = error instanceof Trouble ? error.message : `Something went wrong: ${(error as Error).message}`;
      if (!this.playing) this.stop(this.trouble);
    }
    this.opening = undefined;
    this.#changed();
    return this.trouble === undefined;
  }

  #adopt(rig: Rig): void {
    this.#rig = rig;
    rig.node.addEventListener("error", () => this.stop("The sound engine stopped. Start again to go on."));
    // The patch may have been changed while the rig was being built.
    rig.node.load(this.patch);
  }

  #hear(reading: Reading): void {
    this.#pitchClasses = reading.pitchClasses;
    const outOfKey =
      this.playing === "singer" && !this.opening && this.#singersTonality !== JSON.stringify(this.tonality);
    if (outOfKey) void this.playSinger();
    this.#onReading(reading);
  }

  #changed(): void {
    this.dispatchEvent(new Event("change"));
  }
}
