/** What is playing, and through which patch. It fires `change` when any public field does. */
import { checkPatch, type DescantNode, type Patch, type PresetName, presets } from "descant";
import type { Tonality } from "../notes.ts";
import { changeRefused, type PatchHolder } from "../patch-holder.ts";
import { songOf, withSong } from "../song.ts";
import { Gestures } from "./gestures.ts";
import { Input, type InputOwner } from "./input.ts";
import { Keys } from "./keys.ts";
import { listMicrophones } from "./microphone.ts";
import { openMidi } from "./midi.ts";
import { Recorder } from "./recorder.ts";
import { buildRig, dismantle, obstacle, type Rig } from "./rig.ts";
import { Trouble } from "./source.ts";
import { WrittenKey } from "./written-key.ts";

export type Wave = Exclude<Patch["oscillator"], "off" | undefined>;

const INTERRUPTED = "The browser has paused the sound, perhaps for a call or a change of device. Start again to go on.";

export class Session extends EventTarget implements PatchHolder {
  preset: PresetName = "trio";
  patch: Patch = checkPatch(presets[this.preset]);
  /** Of the oscillator, which sounds while the source is the keys. */
  wave: Wave = "voice";
  /** Undefined until the browser has given access to them. */
  midiDevices: string[] | undefined;
  microphones: MediaDeviceInfo[] = [];
  readonly obstacle = obstacle();
  trouble = this.obstacle ?? "";
  readonly main: Input;
  readonly sidechain: Input;
  readonly gestures = new Gestures(() => this.#moveGestures());
  readonly keys = new Keys(
    (message) => this.node?.midi(message),
    () => this.dispatchEvent(new Event("keys")),
  );
  readonly recorder = new Recorder(() => this.dispatchEvent(new Event("take")));

  #building: Promise<Rig> | undefined;
  #rig: Rig | undefined;
  #song = songOf(this.patch);
  readonly #written = new WrittenKey(() => {
    for (const input of [this.main, this.sidechain]) void input.retune();
    this.#changed();
  });

  constructor() {
    super();
    const owner: InputOwner = {
      rig: () => this.#startRig(),
      tonality: async () => {
        await this.#written.settled;
        return this.tonality;
      },
      changed: (trouble) => this.#inputChanged(trouble),
    };
    this.main = new Input(owner, 0);
    this.sidechain = new Input(owner, 1);
    this.#written.follow(this.patch, this.#song);
  }

  get tonality(): Tonality {
    return this.#written.tonality;
  }

  get node(): DescantNode | undefined {
    return this.#rig?.node;
  }

  /** From the microphone to the headphones, as far as the browser knows. */
  get roundTripSeconds(): number {
    const context = this.#rig?.context;
    return (this.main.source?.latency ?? 0) + (context?.baseLatency ?? 0) + (context?.outputLatency ?? 0);
  }

  /** A wrong patch is reported, and the last one plays on. */
  load(patch: Patch): void {
    try {
      const checked = checkPatch(patch);
      this.#play(checked);
      this.patch = checked;
      this.#song = songOf(checked, this.#song);
      this.#written.follow(checked, this.#song);
      this.tell("");
    } catch (error) {
      this.tell(changeRefused(error));
    }
  }

  choosePreset(name: PresetName): void {
    this.preset = name;
    this.load(withSong(presets[name], this.#song));
  }

  chooseWave(wave: Wave): void {
    this.wave = wave;
    this.load(this.patch);
  }

  panic(): void {
    this.node?.panic();
    this.keys.clear();
    this.dispatchEvent(new Event("panic"));
  }

  /** Call it in a click. Keys go to the node, and controllers to the gestures as well. */
  async connectMidi(): Promise<void> {
    if (this.midiDevices) return;
    try {
      await openMidi({
        hear: (device, message) => {
          this.keys.hearMidi(device, message);
          this.gestures.hearMidi(message);
        },
        lose: (device) => this.keys.loseMidi(device),
        list: (names) => {
          this.midiDevices = names;
          this.#changed();
        },
      });
      this.tell("");
    } catch (error) {
      if (!(error instanceof Trouble)) throw error;
      this.tell(error.message);
    }
  }

  tell(trouble: string): void {
    this.trouble = this.obstacle ?? trouble;
    this.#changed();
  }

  async refreshMicrophones(): Promise<void> {
    this.microphones = await listMicrophones();
    this.#changed();
  }

  /** Lets go of the microphones and the sound device. */
  stop(trouble = ""): void {
    this.sidechain.stop();
    this.main.stop(trouble);
  }

  /** The oscillator is a source, so it stays out of the patch that is edited. */
  #play(patch: Patch): void {
    this.node?.load(this.main.playing === "keys" ? { ...patch, oscillator: this.wave } : patch);
  }

  #inputChanged(trouble = this.trouble): void {
    const inputs = [this.main, this.sidechain];
    if (inputs.every(({ playing, opening }) => !playing && !opening)) {
      this.recorder.stop();
      this.#building?.then(dismantle, () => undefined);
      this.#building = this.#rig = undefined;
    }
    if (this.node && Boolean(this.node.patch.oscillator) !== (this.main.playing === "keys")) this.#play(this.patch);
    if (inputs.some(({ playing }) => playing === "microphone")) void this.refreshMicrophones();
    this.tell(trouble);
  }

  async #startRig(): Promise<Rig> {
    this.#building ??= buildRig(this.patch);
    const building = this.#building;
    const rig = await building;
    if (building !== this.#building || this.#rig) return rig;
    this.#rig = rig;
    const stopFor = (trouble: string) => this.#rig === rig && this.stop(trouble);
    rig.node.addEventListener("error", () => stopFor("The sound engine stopped. Start again to go on."));
    rig.context.addEventListener("statechange", () => rig.context.state !== "running" && stopFor(INTERRUPTED));
    void rig.context.resume();
    // These may have been changed while the rig was being built.
    this.#play(this.patch);
    this.keys.resend();
    this.#moveGestures();
    return rig;
  }

  #moveGestures(): void {
    for (const [index, value] of this.gestures.values.entries()) {
      const parameter = this.node?.parameters.get(`gesture${index + 1}`);
      if (parameter) parameter.value = value;
    }
    this.dispatchEvent(new Event("gesture"));
  }

  #changed(): void {
    this.dispatchEvent(new Event("change"));
  }
}
