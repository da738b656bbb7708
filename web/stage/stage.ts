import { html, nothing, type TemplateResult } from "lit";
import { usesKeys } from "../patch/harmony-patch.ts";
import "./keys-panel.ts";
import "./meter.ts";
import { filePicker, openFilePicker } from "../ui/pick-file.ts";
import { SessionElement, type Watching } from "../ui/session-element.ts";
import { controlStyles, screenStyles } from "../ui/styles.ts";
import type { LevelMeter } from "./meter.ts";
import { WAITING } from "./source-choice.ts";
import { stageStyles } from "./stage-styles.ts";

const HEADPHONES = "Put on wired headphones first: loudspeakers make the microphone howl, and Bluetooth lags.";

/** A picture of the sound, with the way to start over it, or the source and the meters under it. */
export class Stage extends SessionElement {
  static override styles = [controlStyles, screenStyles, stageStyles];

  #wasPlaying: boolean | undefined;

  override render(): TemplateResult {
    const { main, patch } = this.session;
    const keyed = main.playing === "keys" || usesKeys(patch);
    return html`<div class="stage screen"><slot></slot>${main.playing ? nothing : this.#welcome()}</div>
      ${main.playing ? this.#transport() : nothing} ${filePicker((file) => main.playFile(file))}
      ${keyed ? html`<descant-keys-panel .session=${this.session}></descant-keys-panel>` : nothing}`;
  }

  /** Starting and stopping each remove the button that was pressed, so the keyboard's focus moves to its opposite. */
  override updated(): void {
    super.updated();
    const playing = this.session.main.playing !== undefined;
    if (playing !== (this.#wasPlaying ?? playing) && document.activeElement === document.body) {
      this.renderRoot.querySelector<HTMLElement>("#start, #stop")?.focus({ preventScroll: true });
    }
    this.#wasPlaying = playing;
  }

  protected override watching(): Watching {
    const names = ["level", "output.level"];
    const hear: Watching["hear"] = (values) => {
      for (const [index, meter] of this.renderRoot.querySelectorAll<LevelMeter>("descant-meter").entries()) {
        meter.db = Number(values[names[index] ?? ""]);
      }
    };
    return { names, interval: 1 / 30, hear };
  }

  #welcome(): TemplateResult {
    const { main, obstacle } = this.session;
    const blocked = obstacle !== undefined;
    return html`<div class="welcome">
      <button id="start" class="primary" ?disabled=${blocked} @click=${() => main.playMicrophone()}>Start singing</button>
      <p role="status">${main.opening === "microphone" ? WAITING : HEADPHONES}</p>
      <div class="row">
        <button ?disabled=${blocked} @click=${() => main.playSinger()}>Hear the demo singer</button>
        <button ?disabled=${blocked} @click=${() => openFilePicker(this.renderRoot)}>Play a file</button>
        <button ?disabled=${blocked} @click=${() => main.playKeys()}>Play the keys</button>
      </div>
    </div>`;
  }

  #transport(): TemplateResult {
    const { session } = this;
    return html`<div class="transport row">
      <descant-source-choice label="Source" .session=${session} .input=${session.main}></descant-source-choice>
      <div class="meters">
        <descant-meter label="In"></descant-meter>
        <descant-meter label="Out"></descant-meter>
      </div>
      <button id="stop" @click=${() => session.stop()}>Stop</button>
    </div>`;
  }
}

customElements.define("descant-stage", Stage);
