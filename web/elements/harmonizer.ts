import type { PresetName } from "descant";
import { html, LitElement, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { createRef, ref } from "lit/directives/ref.js";
import type { Reading } from "../audio/rig.ts";
import { Session } from "../audio/session.ts";
import { harmonizerStyles } from "./harmonizer-styles.ts";
import "./harmony-controls.ts";
import "./meter.ts";
import type { LevelMeter } from "./meter.ts";
import type { ParamEvent } from "./param.ts";
import "./roll.ts";
import type { PitchRoll } from "./roll.ts";
import { controlStyles } from "./styles.ts";

/** The whole instrument: a source, the pitch roll, and the controls. */
export class Harmonizer extends LitElement {
  static override styles = [controlStyles, harmonizerStyles];

  readonly #session = new Session((reading) => this.#show(reading));
  readonly #roll = createRef<PitchRoll>();
  readonly #inputMeter = createRef<LevelMeter>();
  readonly #outputMeter = createRef<LevelMeter>();
  readonly #filePicker = createRef<HTMLInputElement>();
  readonly #refreshMicrophones = () => this.#session.refreshMicrophones();
  #wasPlaying = false;

  constructor() {
    super();
    this.#session.addEventListener("change", () => this.requestUpdate());
    this.addEventListener("dragover", (event) => event.preventDefault());
    this.addEventListener("drop", (event) => {
      event.preventDefault();
      this.#playFile(event.dataTransfer?.files);
    });
  }

  override connectedCallback(): void {
    super.connectedCallback();
    navigator.mediaDevices?.addEventListener("devicechange", this.#refreshMicrophones);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    navigator.mediaDevices?.removeEventListener("devicechange", this.#refreshMicrophones);
    this.#session.stop();
  }

  override render(): TemplateResult {
    const session = this.#session;
    return html`
      <p class="trouble" role="alert">${session.trouble ?? nothing}</p>
      <div class="stage">
        <descant-roll ${ref(this.#roll)}></descant-roll>
        ${session.playing ? nothing : this.#welcome()}
      </div>
      ${session.playing ? this.#transport() : nothing}
      <input type="file" accept="audio/*" hidden ${ref(this.#filePicker)} @change=${this.#filePicked} />
      <descant-harmony-controls .patch=${session.patch} .preset=${session.preset}
        @preset=${({ detail }: CustomEvent<PresetName>) => session.choosePreset(detail)}
        @param=${({ detail }: ParamEvent) => session.setParam(detail.id, detail.value)}
      ></descant-harmony-controls>`;
  }

  /** Starting and stopping each remove the button that was pressed, so the keyboard's focus moves to its opposite. */
  override updated(): void {
    const playing = this.#session.playing !== undefined;
    if (playing !== this.#wasPlaying && document.activeElement === document.body) {
      this.renderRoot.querySelector<HTMLElement>("#start, #stop")?.focus({ preventScroll: true });
    }
    this.#wasPlaying = playing;
  }

  #welcome(): TemplateResult {
    const session = this.#session;
    const blocked = session.obstacle !== undefined;
    const advice =
      session.opening === "microphone"
        ? "Waiting for the microphone. If the browser asks, choose Allow."
        : "Put on wired headphones first: loudspeakers make the microphone howl, and Bluetooth lags.";
    return html`<div class="welcome">
      <button id="start" class="primary" ?disabled=${blocked} @click=${() => session.playMicrophone()}>Start singing</button>
      <p role="status">${advice}</p>
      <div class="row">
        <button ?disabled=${blocked} @click=${() => session.playSinger()}>Hear the demo singer</button>
        <button ?disabled=${blocked} @click=${this.#pickFile}>Play a file</button>
      </div>
    </div>`;
  }

  #transport(): TemplateResult {
    const session = this.#session;
    const { playing } = session;
    return html`<div class="transport row">
      <button id="stop" @click=${() => session.stop()}>Stop</button>
      <div class="row" role="group" aria-label="Source">
        <button aria-pressed=${playing === "microphone"} @click=${() => session.playMicrophone(session.deviceId)}>Microphone</button>
        <button aria-pressed=${playing === "file"} @click=${this.#pickFile}>File</button>
        <button aria-pressed=${playing === "singer"} @click=${() => session.playSinger()}>Demo</button>
      </div>
      ${playing === "microphone" ? this.#microphoneDetails() : html`<p class="status quiet">${playing === "file" ? session.fileName : "A synthetic singer, who follows your key."}</p>`}
      <div class="meters">
        <descant-meter label="In" ${ref(this.#inputMeter)}></descant-meter>
        <descant-meter label="Out" ${ref(this.#outputMeter)}></descant-meter>
      </div>
    </div>`;
  }

  #microphoneDetails(): TemplateResult {
    const session = this.#session;
    const choose = (event: Event) => session.playMicrophone((event.target as HTMLSelectElement).value);
    return html`<select aria-label="Microphone device" @change=${choose}>
        ${session.microphones.map(
          ({ deviceId, label }, index) =>
            html`<option value=${deviceId} .selected=${live(deviceId === session.deviceId)}>${label || `Microphone ${index + 1}`}</option>`,
        )}
      </select>
      <p class="quiet" title="In and out of the sound device, as the browser reports it">
        Device delay ${Math.round(1000 * session.roundTripSeconds)} ms
      </p>`;
  }

  #pickFile(): void {
    this.#filePicker.value?.click();
  }

  #filePicked(event: Event): void {
    const picker = event.target as HTMLInputElement;
    this.#playFile(picker.files);
    // Or choosing the same file again would fire no event.
    picker.value = "";
  }

  #playFile(files: FileList | null | undefined): void {
    const file = files?.[0];
    if (file) void this.#session.playFile(file);
  }

  #show(reading: Reading): void {
    this.#roll.value?.add(reading, this.#session.tonality);
    if (this.#inputMeter.value) this.#inputMeter.value.db = reading.inputDb;
    if (this.#outputMeter.value) this.#outputMeter.value.db = reading.outputDb;
  }
}

customElements.define("descant-harmonizer", Harmonizer);
