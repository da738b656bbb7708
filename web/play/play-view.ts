import { SAMPLE_COUNT } from "descant";
import { css, html, nothing, type TemplateResult } from "lit";
import { captureStatus } from "../stage/capture-status.ts";
import { OwnSoundView } from "../ui/own-sound-view.ts";
import "../ui/param.ts";
import { paramInfo, paramOf } from "../patch/harmony-patch.ts";
import type { ParamEvent } from "../ui/param.ts";
import { fileButton } from "../ui/pick-file.ts";
import { controlStyles, stackStyles, troubleStyles } from "../ui/styles.ts";
import { Instrument } from "./instrument.ts";
import "./surface.ts";

const SETTINGS = ["vibratoDepth", "semitones"];
/** It outlasts the view, so that the player's sounds are not lost by a look at another. */
const instrument = new Instrument();

/** The gesture instrument: its surface, a way to replace each sound, and its settings. */
export class PlayView extends OwnSoundView<Instrument> {
  static override styles = [
    controlStyles,
    stackStyles,
    troubleStyles,
    css`
      .slots {
        display: grid;
        grid-template-columns: repeat(${SAMPLE_COUNT}, minmax(0, 1fr));
      }
      .slot {
        display: flex;
        flex-wrap: wrap;
        gap: 0.3rem;
        margin: 0 clamp(0.1rem, 0.5vw, 0.4rem);
      }
      .file {
        display: contents;
      }
      .slot button {
        flex: 1 1 3.75rem;
        min-width: 0;
        padding: 0;
        font-size: clamp(0.75rem, 2vw, 0.875rem);
      }
      .settings {
        gap: 0.5rem 1.5rem;
        padding: 0.75rem 1rem;
        border-radius: 1rem;
        background: var(--panel);
      }
      descant-param {
        flex: 1 1 8rem;
      }
      .settings p {
        flex: 3 1 22rem;
      }
      kbd {
        font: inherit;
        font-weight: 600;
      }
    `,
  ];

  constructor() {
    super();
    this.session = instrument;
  }

  override connectedCallback(): void {
    super.connectedCallback();
    void instrument.wake();
  }

  override render(): TemplateResult {
    const { slots, patch, trouble } = instrument;
    const scrubber = patch.effects?.find(({ type }) => type === "scrubber");
    return html`<descant-surface .session=${instrument}></descant-surface>
      <div class="slots">${slots.sounds.map((_, index) => this.#slot(index))}</div>
      ${slots.capture.state === "idle" ? nothing : html`<div class="row">${captureStatus(slots.capture)}</div>`}
      <p class="trouble" role="alert">${trouble || nothing}</p>
      <div class="settings row" @param=${({ detail }: ParamEvent) => instrument.set(detail.id, detail.value)}>
        ${SETTINGS.map((id) => html`<descant-param data-id=${id} .info=${paramInfo(id, "scrubber")} .value=${paramOf(scrubber, id)}></descant-param>`)}
        <p class="quiet">A pen’s pressure is the level; its tilt pans and darkens. On the surface, <kbd>1</kbd> to <kbd>6</kbd> choose,
          <kbd>↓</kbd> and <kbd>↑</kbd> draw (slowly with <kbd>Shift</kbd>), <kbd>←</kbd> or <kbd>→</kbd> wiggles, and <kbd>Esc</kbd> ends.</p>
      </div>`;
  }

  #slot(index: number): TemplateResult {
    const { slots } = instrument;
    const recording = slots.capture.state !== "idle" && slots.recordingInto === index;
    return html`<div class="slot" data-slot=${index + 1}>
      ${fileButton("Load", (file) => slots.load(index, file), { name: `Load sound ${index + 1}` })}
      <button aria-label="${recording ? "Stop recording" : "Record"} sound ${index + 1}" class=${recording ? "primary" : nothing}
        @click=${() => (recording ? slots.capture.stop() : slots.record(index))}>${recording ? "Stop" : "Record"}</button>
    </div>`;
  }
}

customElements.define("descant-play", PlayView);
