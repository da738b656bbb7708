/** What is playing, and through which patch. It fires `change` when any public field does, and `played` with all that the node is told. */

import { checkPatch, type DescantNode, type Patch, type PresetName, presets } from "descant";
import type { Tonality } from "../music/notes.ts";
import { harmonizerOf, usesSidechain } from "../patch/harmony-patch.ts";
import { History } from "../patch/history.ts";
import { changeRefused, type PatchHolder } from "../patch/patch-holder.ts";
import { type Song, songOf, withSong } from "../patch/song.ts";
import { FoundKey } from "./found-key.ts";
import { Gestures } from "./gestures.ts";
import { guardAgainstHowl } from "./howl-guard.ts";
import { Input, type InputOwner } from "./input.ts";
import { Keys } from "./keys.ts";
import { listMicrophones } from "./microphone.ts";
import { openMidi } from "./midi.ts";
import { Notices } from "./notices.ts";
import type { Played } from "./played.ts";
import { Recorder } from "./recorder.ts";
import { buildRig, dismantle, obstacle, type Rig } from "./rig.ts";
import type { Running } from "./running.ts";
import { Trouble } from "./source.ts";
import { watchStrain } from "./strain.ts";
import { keepAwake } from "./wake.ts";
import { WrittenKey } from "./written-key.ts";

export type Wave = Exclude<Patch["oscillator"], "off" | undefined>;

export class Session extends EventTarget implements PatchHolder {
  preset: PresetName | undefined = "trio";
  patch: Patch;
  readonly history: History;
  readonly notices = new Notices();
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
    (message) => this.#sendMidi(message),
    () => this.dispatchEvent(new Event("keys")),
  );
  readonly recorder = new Recorder(() => this.dispatchEvent(new Event("take")));
  readonly foundKey = new FoundKey();

  #building: Promise<Rig> | undefined;
  #rig: Rig | undefined;
  /** Ends what watches over the rig. */
  #watching = new AbortController();
  #stopHowlGuard: (() => void) | undefined;
  #song: Song;
  readonly #written = new WrittenKey(() => {
    for (const input of [this.main, this.sidechain]) void input.retune();
    this.#changed();
  });

  constructor(firstPatch: Patch = presets.trio) {
    super();
    this.patch = checkPatch(firstPatch);
    this.#song = songOf(this.patch);
    this.history = new History({ patch: this.patch, preset: this.preset }, ({ patch, preset }) =>
      this.start(patch, preset),
    );
    const owner: InputOwner = {
      notices: this.notices,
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
    this.foundKey.follow(undefined, this.patch, this.#song);
    this.foundKey.addEventListener("change", () => {
      // The node knows already, but a take has to be told.
      if (this.node) this.#report({ type: "patch", json: JSON.stringify(this.#asPlayed(this.patch)) });
      this.#changed();
    });
  }

  get tonality(): Tonality {
    return this.#written.tonality;
  }

  get rig(): Rig | undefined {
    return this.#rig;
  }

  /** Nothing is playing, or about to. */
  get idle(): boolean {
    return [this.main, this.sidechain].every(({ playing, opening }) => !playing && !opening);
  }

  get node(): DescantNode | undefined {
    return this.#rig?.node;
  }

  get running(): Running | undefined {
    const { playing, source } = this.main;
    const microphone = playing === "microphone" ? source : undefined;
    return playing && this.#rig && { ...this.#rig, microphone, restart: () => this.#rebuild() };
  }

  /** A wrong patch is reported, and the last one plays on. */
  load(patch: Patch): void {
    this.start(patch, this.preset);
  }

  start(patch: Patch, preset?: PresetName): void {
    try {
      const checked = checkPatch(patch);
      this.#play(checked);
      this.patch = checked;
      this.preset = preset;
      this.history.note({ patch: checked, preset });
      this.#song = songOf(checked, this.#song);
      this.#written.follow(checked, this.#song);
      this.foundKey.follow(this.node, checked, this.#song);
      this.#resumeSidechain();
      this.tell("");
    } catch (error) {
      this.tell(changeRefused(error));
    }
  }

  choosePreset(name: PresetName): void {
    this.start(withSong(presets[name], this.#song), name);
  }

  chooseWave(wave: Wave): void {
    this.wave = wave;
    this.load(this.patch);
  }

  panic(): void {
    this.node?.panic();
    this.#report({ type: "panic" });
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

  /** Lets go of the microphones and the sound device. Each input remembers its source. */
  stop(trouble = ""): void {
    this.main.pause();
    this.sidechain.pause();
    this.tell(trouble);
  }

  /** What would bring another engine to where the node is. */
  playedSoFar(): Played[] {
    return [
      { type: "patch", json: JSON.stringify(this.#asPlayed(this.patch)) },
      { type: "gestures", values: [...this.gestures.values] },
      ...this.keys.state.map((message): Played => ({ type: "midi", message })),
    ];
  }

  /** The oscillator and the key that was found are no edits, so they stay out of the patch that undo and links have. */
  #asPlayed(patch: Patch): Patch {
    return { ...this.foundKey.applyTo(patch), oscillator: this.main.playing === "keys" ? this.wave : undefined };
  }

  #play(patch: Patch): void {
    if (!this.node) return;
    const played = this.#asPlayed(patch);
    this.node.load(played);
    this.#report({ type: "patch", json: JSON.stringify(played) });
  }

  #sendMidi(message: number[]): void {
    this.node?.midi(message);
    this.#report({ type: "midi", message });
  }

  #report(detail: Played): void {
    this.dispatchEvent(new CustomEvent("played", { detail }));
  }

  #inputChanged(trouble = this.trouble): void {
    if (this.idle) this.#dropRig();
    if (this.node && Boolean(this.node.patch.oscillator) !== (this.main.playing === "keys")) this.#play(this.patch);
    if ([this.main, this.sidechain].some(({ playing }) => playing === "microphone")) void this.refreshMicrophones();
    this.#guard(this.main.playing === "microphone" ? this.#rig : undefined);
    this.#resumeSidechain();
    this.tell(trouble);
  }

  /** A sidechain that Stop paused comes back with the sound, once the patch has a use for it. */
  #resumeSidechain(): void {
    if (this.main.playing && usesSidechain(this.patch)) void this.sidechain.resume();
  }

  /** Only a microphone can howl. */
  #guard(rig: Rig | undefined): void {
    if (rig) this.#stopHowlGuard ??= guardAgainstHowl(rig, this.notices);
    else {
      this.#stopHowlGuard?.();
      this.#stopHowlGuard = undefined;
    }
  }

  #dropRig(): void {
    if (this.idle) this.recorder.stop();
    else this.recorder.follow(undefined);
    this.#guard(undefined);
    this.#watching.abort();
    this.#building?.then(dismantle, () => undefined);
    this.#building = this.#rig = undefined;
    this.foundKey.follow(undefined, this.patch, this.#song);
  }

  #rebuild(): void {
    this.#dropRig();
    for (const input of [this.main, this.sidechain]) void input.reopen();
  }

  async #startRig(): Promise<Rig> {
    this.#building ??= buildRig(this.foundKey.applyTo(this.patch));
    const building = this.#building;
    const rig = await building;
    if (building !== this.#building || this.#rig) return rig;
    this.#rig = rig;
    this.#watchOver(rig);
    // These may have been changed while the rig was being built.
    this.#play(this.patch);
    this.foundKey.follow(rig.node, this.patch, this.#song);
    for (const message of this.keys.state) this.#sendMidi(message);
    this.#moveGestures();
    if (harmonizerOf(this.patch)) this.recorder.follow(rig.node);
    this.#changed();
    return rig;
  }

  #watchOver({ context, node }: Rig): void {
    this.#watching = new AbortController();
    const { signal } = this.#watching;
    const inputs = [this.main, this.sidechain];

    const devicesChanged = (): void => {
      void this.refreshMicrophones();
      for (const input of inputs) void input.findMicrophone();
    };
    node.addEventListener("error", () => this.stop("The sound engine stopped. Start again to go on."), { signal });
    context.addEventListener("statechange", () => context.state === "closed" && this.#rebuild(), { signal });
    navigator.mediaDevices?.addEventListener("devicechange", devicesChanged, { signal });
    keepAwake(context, this.notices, signal);
    watchStrain(context, this.notices, signal);
  }

  #moveGestures(): void {
    for (const [index, value] of this.gestures.values.entries()) {
      const parameter = this.node?.parameters.get(`gesture${index + 1}`);
      if (parameter) parameter.value = value;
    }
    this.#report({ type: "gestures", values: [...this.gestures.values] });
    this.dispatchEvent(new Event("gesture"));
  }

  #changed(): void {
    this.dispatchEvent(new Event("change"));
  }
}
