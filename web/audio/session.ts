/** What is playing, and through which patch. It fires `change` when any public field does. */
import { checkPatch, type DescantNode, type Patch, PatchError, type PresetName, presets } from "descant";
import { paramOf, tonicOf, withPreset } from "../harmony-patch.ts";
import type { Tonality } from "../notes.ts";
import { pitchClassesOf } from "../scale-notes.ts";
import { Gestures } from "./gestures.ts";
import { Input, type InputOwner } from "./input.ts";
import { listMicrophones } from "./microphone.ts";
import { buildRig, dismantle, obstacle, type Rig } from "./rig.ts";

const INTERRUPTED = "The browser has paused the sound, perhaps for a call or a change of device. Start again to go on.";

export class Session extends EventTarget {
  preset: PresetName = "trio";
  patch: Patch = checkPatch(presets[this.preset]);
  tonality: Tonality = { tonic: 0, pitchClasses: 0, a4: 440 };
  microphones: MediaDeviceInfo[] = [];
  readonly obstacle = obstacle();
  trouble = this.obstacle ?? "";
  readonly main: Input;
  readonly sidechain: Input;
  readonly gestures = new Gestures(() => this.#moveGestures());

  #building: Promise<Rig> | undefined;
  #rig: Rig | undefined;
  #song = "";
  #tuned: Promise<void> | undefined;

  constructor() {
    super();
    const owner: InputOwner = {
      rig: () => this.#startRig(),
      tonality: async () => {
        await this.#tuned;
        return this.tonality;
      },
      changed: (trouble) => this.#inputChanged(trouble),
    };
    this.main = new Input(owner, 0);
    this.sidechain = new Input(owner, 1);
    this.#followSong();
  }

  get node(): DescantNode | undefined {
    return this.#rig?.node;
  }

  /** From the microphone to the headphones, as far as the browser knows. */
  get roundTripSeconds(): number {
    const context = this.#rig?.context;
    return (this.main.source?.latency ?? 0) + (context?.baseLatency ?? 0) + (context?.outputLatency ?? 0);
  }

  /** A wrong patch is reported, and the last one plays on. `notice` is shown if it is right. */
  load(patch: Patch, notice = ""): void {
    try {
      const checked = checkPatch(patch);
      this.node?.load(checked);
      this.patch = checked;
      this.#followSong();
      this.tell(notice);
    } catch (error) {
      if (!(error instanceof PatchError)) throw error;
      this.tell(`That change was not made. ${error.message}`);
    }
  }

  choosePreset(name: PresetName): void {
    this.preset = name;
    this.load(withPreset(this.patch, name));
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

  #inputChanged(trouble = this.trouble): void {
    const inputs = [this.main, this.sidechain];
    if (inputs.every(({ playing, opening }) => !playing && !opening)) {
      this.#building?.then(dismantle, () => undefined);
      this.#building = this.#rig = undefined;
    }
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
    // Both may have been changed while the rig was being built.
    rig.node.load(this.patch);
    this.#moveGestures();
    return rig;
  }

  #followSong(): void {
    const { patch } = this;
    const [key, scale, a4] = [paramOf(patch, "key"), paramOf(patch, "scale"), Number(paramOf(patch, "a4"))];
    const song = [key, scale, a4].join();
    if (song === this.#song) return;
    this.#song = song;
    // If the engine cannot be loaded, starting says so.
    this.#tuned = pitchClassesOf(key, scale)
      .then((pitchClasses) => {
        this.tonality = { tonic: tonicOf(patch), pitchClasses, a4 };
        for (const input of [this.main, this.sidechain]) void input.retune();
        this.#changed();
      })
      .catch(() => undefined);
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
